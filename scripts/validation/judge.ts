/** The word for a figure beside its target. A miss sets the exit status. */
export function judge(isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? "met" : "MISSED";
}
