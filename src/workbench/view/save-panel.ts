// Saves the orbit, the report, and the command line with the files that it needs.
import { present } from "../../astro/statistics.js";
import { marked } from "../../orbit/unconverged.js";
import { markup } from "../../report/markup.js";
import { fitPage, residualsPage } from "../../report/pages/fit.js";
import type { Provenance } from "../../report/pages/page.js";
import { orbitJson } from "../../report/writers/orbit-json.js";
import { outlookLines, residualsLine } from "../command-line.js";
import { assets } from "../embedded-assets.js";
import type { InputFile } from "../job.js";
import type { Horizon } from "../tasks/outlook.js";
import type { Scene } from "../tasks/scene.js";
import { fill, find, onButton, onClick } from "./dom.js";

function download(name: string, content: InputFile["content"]): void {
  const href = URL.createObjectURL(new Blob([typeof content === "string" ? content : content.slice()]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // Some browsers read the address only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const orbitFile = ({ orbit, fit }: Scene): { name: string; content: string } => ({
  name: "orbit.json",
  content: orbitJson(fit?.converged === false ? marked(orbit) : orbit),
});

function reportOf(scene: Scene): string | null {
  const provenance: Provenance = {
    command: residualsLine(scene) ?? "",
    inputs: scene.job.files.map(({ name }) => name),
    version: assets.version,
    warnings: scene.readingWarnings,
  };
  return scene.fit ? fitPage(scene.fit, provenance) : scene.report && residualsPage(scene.report, provenance);
}

export class SavePanel {
  private scene: Scene | null = null;
  private needed: Pick<InputFile, "name" | "content">[] = [];
  private lines: string[] = [];

  constructor() {
    const onSave = (id: string, name: string, make: (scene: Scene) => string | null): void =>
      onClick(id, () => {
        const text = this.scene && make(this.scene);
        if (text) download(name, text);
      });
    onSave("#save-orbit", "orbit.json", (scene) => orbitFile(scene).content);
    onSave("#save-report", "report.html", reportOf);
    onSave("#save-command", "longarc.sh", () => `#!/bin/sh\n${this.lines.join("\n")}\n`);
    onButton(find("#needed"), (index) => {
      const file = this.needed.at(Number(index));
      if (file) download(file.name, file.content);
    });
  }

  show(scene: Scene, horizon: Horizon): void {
    this.scene = scene;
    this.lines = present([
      residualsLine(scene),
      ...(scene.fit?.converged === false ? [] : outlookLines(scene, horizon)),
    ]);
    find<HTMLButtonElement>("#save-report").disabled = !scene.report;
    fill(find("#command"), markup`<pre>${this.lines.map((line) => markup`${line}\n`)}</pre>`);
    this.needed = [
      ...scene.job.files.filter(({ isFromPage }) => isFromPage),
      ...(scene.fit ? [] : [orbitFile(scene)]),
    ];
    const buttons = this.needed.map(({ name }, k) => markup`<button value="${k}">Save ${name}</button>`);
    fill(
      find("#needed"),
      buttons.length > 0 && [markup`<span>These lines read files from the page:</span>`, buttons],
    );
  }
}
