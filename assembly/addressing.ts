/** The address of an element in an array of f64. */
export function at(array: usize, index: i32): usize {
  return array + ((<usize>index) << 3);
}

/** The address of an entry in a front. */
export function entry(front: usize, size: i32, row: i32, column: i32): usize {
  return at(front, column * size + row);
}

/** The address of an element in an array of i32. */
export function indexAt(array: usize, index: i32): usize {
  return array + ((<usize>index) << 2);
}

/** Copies f64 values in ascending order. Short runs are much quicker than with memory.copy. */
export function copy(target: usize, source: usize, count: i32): void {
  let i = 0;
  for (; i + 1 < count; i += 2) v128.store(at(target, i), v128.load(at(source, i)));
  if (i < count) store<f64>(at(target, i), load<f64>(at(source, i)));
}
