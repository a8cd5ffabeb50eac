// The package's own files. The library's build embeds them in place of this module, so that it can be bundled.
import { readFileSync } from "node:fs";

/** This module is two folders down, in the source and in the command's bundle. */
const packageFile = (path: string): Buffer => readFileSync(new URL(`../../${path}`, import.meta.url));

export const readAsset = (path: string): Uint8Array => packageFile(`fixtures/${path}`);

export const packageVersion = (): string => JSON.parse(String(packageFile("package.json"))).version;
