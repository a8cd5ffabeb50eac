export interface Verdict {
  readonly isGood: boolean;
  readonly headline: string;
  readonly findings: string[];
  /** What to distrust. */
  readonly cautions: string[];
}

export function verdictText({ headline, findings, cautions }: Verdict): string {
  return [headline, ...findings, ...cautions.map((caution) => `Caution: ${caution}`)].join("\n");
}
