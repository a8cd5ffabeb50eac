// An operation's flags as the fields of a form.
import type { Flag } from "../../api/option.js";
import { Markup, markup } from "../../report/markup.js";

type KeyedFlag = Flag & { readonly key: string };

export function fieldOf({ key, field, choices, describe }: KeyedFlag): Markup {
  const control = choices
    ? markup`<select name="${key}"><option value="">default</option>${choices.map((choice) => markup`<option>${choice}</option>`)}</select>`
    : markup`<input name="${key}" placeholder="${field?.placeholder}">`;
  return markup`<label title="${describe}">${field?.label}${control}</label>`;
}

function noFile(): never {
  throw new Error("no field of a form names a file.");
}

/** An empty field is undefined. */
export function valuesOf(form: HTMLFormElement, fields: readonly KeyedFlag[]): Record<string, unknown> {
  const values = new FormData(form);
  return Object.fromEntries(
    fields.map(({ key, parse }) => {
      const text = String(values.get(key)).trim();
      return [key, text === "" ? undefined : parse(text, noFile, noFile)];
    }),
  );
}
