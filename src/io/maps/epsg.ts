/**
 * Common EPSG codes, with the metres in their unit or else their kind. GeoJSON gives only the code,
 * and for any other than these the user has to give the unit.
 */
export const EPSG_RANGES: readonly (readonly [number | "geographic" | "mercator", string])[] = [
  ["geographic", "4167 4230 4258 4267 4269 4277 4283 4326 4490 4612 4674 4979 6668 7844"],
  ["mercator", "3395 3785 3857 900913"],
  // The UTM zones of WGS 84, ETRS89, ED50, NAD27, NAD83, GDA and SIRGAS.
  [1, "32601-32660 32701-32760 25828-25838 23028-23038 26701-26722 26901-26923 6328-6348"],
  [1, "28348-28358 7845-7859 31965-31985"],
  // National grids.
  [1, "2000-2065 2067-2135 2137-2154 2157 2161-2180 2193 2315-2866 2935-2963 3003-3079 3103-3138"],
  [1, "3141-3166 3168-3348 3400 3413 3577 3763 3826 3873-3885 3978 4491-4554 5070 5105-5130"],
  [1, "5167-5188 5514 6669-6692 21781 27700 28992 29902-29903 31254-31259 31370 31466-31469"],
  // State planes of the USA.
  [1200 / 3937, "2225-2250 2257-2264 2274-2279 2283-2289"],
];
