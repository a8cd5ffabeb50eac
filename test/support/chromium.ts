import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export function findChromium() {
  const folders = process.env.PATH.split(delimiter);
  return (
    process.env.LONGARC_CHROMIUM ??
    ["chromium", "chromium-browser", "google-chrome"]
      .flatMap((name) => folders.map((folder) => join(folder, name)))
      .find(existsSync)
  );
}

export function launchChromium() {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("This needs chromium on the PATH, or its path in LONGARC_CHROMIUM.");
  return chromium.launch({
    executablePath,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
