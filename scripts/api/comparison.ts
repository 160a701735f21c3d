/** How the present API differs from the recorded one. A line that changed is in both lists. */
export interface Difference {
  readonly lost: readonly string[];
  readonly added: readonly string[];
}

/** Compares the lines of two reports, in whatever order they come. */
export function compareReports(
  recorded: readonly string[],
  present: readonly string[],
): Difference {
  const without = (lines: readonly string[], others: Set<string>) =>
    lines.filter((line) => !others.has(line));
  return { lost: without(recorded, new Set(present)), added: without(present, new Set(recorded)) };
}

/** Why the check fails, or undefined if it passes. Recording takes in additions, but never a loss. */
export function complaintAbout(
  file: string,
  { lost, added }: Difference,
  isRecording: boolean,
): string | undefined {
  const listed = [...lost.map((line) => `- ${line}`), ...added.map((line) => `+ ${line}`)].join(
    "\n",
  );
  if (lost.length > 0) {
    return (
      `${file}: something released was removed or changed.\n${listed}\nRestore it. If every program ` +
      "still works, as with a new optional argument, change its line in that file by hand."
    );
  }
  if (added.length === 0 || isRecording) return undefined;
  return `${file} lacks these.\n${listed}\nIf they are to be supported for good, run "npm run api -- --record".`;
}
