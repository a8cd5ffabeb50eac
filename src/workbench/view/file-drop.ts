import { find, onClick } from "./dom.js";

/** Files come by a drop anywhere on the page, or by its button. */
export function onFiles(take: (files: File[]) => void): void {
  const picker = find<HTMLInputElement>("#picker");
  const offer = (files: FileList | null | undefined): void => {
    if (files?.length) take([...files]);
  };
  onClick("#open", () => picker.click());
  picker.addEventListener("change", () => {
    offer(picker.files);
    // Otherwise the same file, once mended, could not be picked again.
    picker.value = "";
  });
  const { classList } = document.body;
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("dropping");
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? classList.remove("dropping"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    classList.remove("dropping");
    offer(event.dataTransfer?.files);
  });
}
