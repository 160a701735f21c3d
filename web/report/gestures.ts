import type { Camera } from "./camera.js";

/** Lets the mouse, or fingers, move the camera. `onHover` gets nothing while there is no place to ask about. */
export function followGestures(
  canvas: HTMLCanvasElement,
  camera: Camera,
  onMove: () => void,
  onHover: (at?: readonly [number, number]) => void,
): void {
  const held = new Map<number, readonly [number, number]>();
  const placeOf = ({ clientX, clientY }: MouseEvent) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [clientX - left, clientY - top] as const;
  };
  canvas.addEventListener("pointerdown", (event) => {
    if (event.button === 2) return;
    canvas.setPointerCapture(event.pointerId);
    held.set(event.pointerId, placeOf(event));
    onHover(placeOf(event));
  });
  canvas.addEventListener("lostpointercapture", ({ pointerId }) => held.delete(pointerId));
  canvas.addEventListener("pointerleave", () => onHover());
  canvas.addEventListener("pointermove", (event) => {
    const [before, now] = [held.get(event.pointerId), placeOf(event)];
    if (!before) return onHover(now);
    held.set(event.pointerId, now);
    const [dx, dy] = [now[0] - before[0], now[1] - before[1]];
    const other = [...held.values()].find((place) => place !== now);
    if (other) {
      const apart = ([x, y]: typeof now) => Math.hypot(x - other[0], y - other[1]) || 1;
      camera.pan(dx / 2, dy / 2);
      camera.zoom(apart(now) / apart(before), (now[0] + other[0]) / 2, (now[1] + other[1]) / 2);
    } else if (camera.isFlat || event.shiftKey || event.buttons === 4) camera.pan(dx, dy);
    else camera.turn(dx, dy);
    onHover();
    onMove();
  });
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      camera.zoom(Math.exp(-pixels / 500), ...placeOf(event));
      onMove();
    },
    { passive: false },
  );
}
