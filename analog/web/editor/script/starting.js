// The dialog that starts a frame: a blank sheet, a template, an example or a file.

import { fill, find, findAll } from "../../explore/script/elements.js";
import { startWork } from "./busy.js";
import { notify, report } from "./notices.js";
import { ask, Refusal } from "./server.js";

/** @param {(text: string) => void} start */
export function wireStarting(start) {
  const dialog = find("#start", HTMLDialogElement);
  /** @type {(route: string, body: object) => Promise<void>} */
  const startFrom = async (route, body) => {
    const done = startWork();
    try {
      /** @type {Contents} */
      const { text, warnings } = await ask(route, body);
      dialog.close();
      start(text);
      for (const warning of warnings) notify(warning, "warning", warning);
    } catch (error) {
      if (error instanceof Refusal) return fill("#start [role=alert]", error.message);
      dialog.close();
      report(error);
    } finally {
      done();
    }
  };
  find("#new", HTMLElement).addEventListener("click", () => {
    fill("#start [role=alert]");
    dialog.showModal();
  });
  for (const form of findAll("[data-template]")) {
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const sizes = Array.from(form.querySelectorAll("input"), ({ name, value }) => [name, value]);
      startFrom("start", { template: form.dataset.template, sizes: Object.fromEntries(sizes) });
    });
  }
  for (const example of findAll("[data-example]")) {
    example.addEventListener("click", () => startFrom("start", { example: example.dataset.example }));
  }
  const picker = find("#upload", HTMLInputElement);
  picker.addEventListener("change", async () => {
    if (picker.files?.length) await startFrom("convert", picker.files[0]);
    picker.value = "";
  });
}
