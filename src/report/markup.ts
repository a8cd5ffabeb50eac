/** HTML or SVG that is safe to insert as it is. Anything else is escaped on the way in. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | null | undefined | false | readonly Content[];

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Text from a file, without the control characters that could steer a terminal or break XML. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\u202a-\u202e\ufffe\uffff]/gu, " ");

function render(content: Content): string {
  if (typeof content === "number") return String(content);
  if (content instanceof Markup) return content.source;
  if (typeof content === "string")
    return printable(content).replace(/[&<>"']/g, (character) => ENTITIES[character]);
  return content ? content.map(render).join("") : "";
}

/** A template tag that escapes every value but other markup. */
export function markup(strings: TemplateStringsArray, ...values: Content[]): Markup {
  let source = strings[0];
  for (let i = 0; i < values.length; i++) source += render(values[i]) + strings[i + 1];
  return new Markup(source);
}
