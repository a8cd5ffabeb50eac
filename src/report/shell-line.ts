const shellQuoted = (word: string): string =>
  /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** The command, as it would be typed into a POSIX shell. */
export const shellLine = (args: readonly string[]): string => ["longarc", ...args].map(shellQuoted).join(" ");
