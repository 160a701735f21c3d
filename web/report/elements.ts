/** The element with this id, which the page's markup has. */
export function find<T extends Element>(id: string, Type: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof Type) return found;
  throw new Error("The file is incomplete. Copy it again, or make it anew with fissura report.");
}

/** Shows or hides a control with its label. */
export function offer(control: Element, isOffered: boolean): void {
  control.closest("label")?.toggleAttribute("hidden", !isOffered);
}
