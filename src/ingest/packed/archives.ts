import { InputError } from "../../astro/errors.js";
import type { Allowance } from "./allowance.js";
import type { Chunks } from "./bytes.js";
import { gunzipped } from "./inflate.js";
import { isWorkbook, Workbook } from "./workbook.js";
import { zipMembers } from "./zip.js";

/** What archivers and file managers add of their own. */
const CLUTTER = /(^|\/)(__MACOSX\/|\.[^/]*$|Thumbs\.db$|desktop\.ini$)|\/$/;

export interface Part {
  readonly name: string;
  readonly chunks: Chunks;
}

/** What one layer of packing holds: a gzip's content, a zip's files, or a workbook's sheets. */
export function partsOf(kind: "gzip" | "zip", { name, chunks }: Part, allowance: Allowance): Part[] {
  if (kind === "gzip") return [{ name, chunks: allowance.spentOn(gunzipped(chunks)) }];
  const members = zipMembers(chunks, allowance);
  if (members.some(({ path }) => /^(content\.xml|xl\/workbook\.bin|Index\/Document\.iwa)$/.test(path)))
    throw new InputError("this kind of document is not supported. Save its table as xlsx or CSV.");
  if (!isWorkbook(members)) {
    const files = members.filter(({ path }) => !CLUTTER.test(path));
    return files.map(({ path, open }) => ({ name: `${name}/${path}`, chunks: open() }));
  }
  const workbook = new Workbook(members);
  return workbook.sheets.map((sheet) => ({
    name: workbook.sheets.length === 1 ? name : `${name}/${sheet.name}`,
    chunks: allowance.spentOn(workbook.textOf(sheet.path)),
  }));
}
