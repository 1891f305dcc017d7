import type { Command } from "commander";
import { builtinModel, builtinModelNames, builtinModelText } from "../../model/catalogue.ts";
import { toModelDocument } from "../../model/model-document.ts";
import type { View } from "../../report/page.ts";
import { addExample } from "../options.ts";
import { addOutputOptions, emit, type OutputOptions } from "../output.ts";
import { printText } from "../terminal.ts";

export function define(command: Command): void {
  command.argument("[name]", "a catalogue model, whose file is printed");
  addOutputOptions(command, { formats: ["csv", "json", "html"] });
  addExample(command, "epikin models", "# Start your own model from one of them", "epikin models seir > ward.yaml");
  command.action(async (name: string | undefined, options: OutputOptions) => {
    if (name !== undefined && !options.json && !options.out) return printText(builtinModelText(name));
    const models = name === undefined ? builtinModelNames() : [name];
    const result = { models: models.map((listed) => toModelDocument(builtinModel(listed))), warnings: [] };
    const view = async (): Promise<View> =>
      (await import("../../report/views/catalogue.ts")).catalogueView(models.map(builtinModel));
    await emit(result, view, options);
  });
}
