import { InputError } from '../../app/base/errors.ts';
import { fileExtension } from '../../app/formats/bytes/text.ts';
import type { GenerationRequest } from '../../app/run/generate/generation.ts';
import { flagOf, type Given, type Option } from '../../app/study/options/option.ts';
import { documentOf } from '../../app/study/present.ts';
import type { Basis, Output, Run, Study } from '../../app/study/study.ts';
import { writeAtomically } from '../files/atomic.ts';
import { checkExportFolder, exportToFolder } from '../files/export-folder.ts';
import { Outputs, type Target } from '../files/outputs.ts';
import { renderDocument, reportFormat } from '../reports/render.ts';
import { VERSION } from '../version.ts';
import type { RunHeader } from './run-log.ts';

type OutputOption = Option & { kind: 'output' };

/** The outputs that a run of a study was asked for. */
export class StudyOutputs extends Outputs {
  /** The output beside which the run's log lies. */
  readonly main?: string;
  private readonly study: Study;
  private readonly values: Given;
  private readonly asked: (Target & { key: string })[];

  constructor(study: Study, values: Given) {
    const asked = Object.entries(study.options).flatMap(([key, option]) =>
      option.kind === 'output' && values[key] !== undefined
        ? [{ key, ...targetOf(key, option, values) }]
        : [],
    );
    super(asked);
    for (const { path, kind } of asked) if (kind === 'folder') checkExportFolder(path);
    [this.study, this.values, this.asked, this.main] = [study, values, asked, asked[0]?.path];
  }

  /** The dataset folder that is to be written, if there is one. */
  get dataset(): string | undefined {
    return this.asked.find(({ kind }) => kind === 'dataset')?.path;
  }

  /** The run, if its dataset is there already. Any other dataset in its place is refused. */
  async heldAlready(basis: Basis): Promise<{ run: Run; said: string } | undefined> {
    const { dataset: out } = this;
    if (out === undefined) return undefined;
    const { checkDatasetOutput, heldDataset, originFor } = await import('../files/dataset-folder.ts');
    const force = this.values.force === true;
    const result = force ? undefined : await heldDataset(out, originFor(basis as GenerationRequest));
    if (result) return { run: { basis, entries: [], result }, said: `${out} already holds this dataset.` };
    checkDatasetOutput(out, force);
    return undefined;
  }

  /** Gives the sentences that say where each is. */
  async write(run: Run, header: RunHeader, log?: string): Promise<string> {
    const inputPaths = header.inputs.map(({ name }) => name);
    this.refuseInputs(inputPaths);
    const sentences: string[] = [];
    for (const { key, path } of this.asked) {
      const { contents, files, index, ofOneRun, dataset, said } = await this.outputOf(key, path, run, header);
      const force = this.values.force === true;
      if (files) exportToFolder(path, files, { index, ofOneRun, force, inputPaths });
      else if (dataset) {
        const { originFor, saveDataset } = await import('../files/dataset-folder.ts');
        saveDataset(path, dataset, originFor(run.basis as GenerationRequest), force);
      } else if (contents !== undefined) writeAtomically(path, contents);
      sentences.push(said);
    }
    this.removeLeftovers(log);
    return sentences.join(' ');
  }

  private async outputOf(key: string, path: string, run: Run, header: RunHeader): Promise<Output> {
    const write = this.study.outputs?.[key];
    if (write) return write(run, path, this.values as never);
    const { inputs, settings, commandLine } = header;
    const provenance = { createdAt: new Date().toISOString(), version: VERSION, case: run.basis.case };
    const report = documentOf(this.study, run, { ...provenance, inputs, settings, commandLine });
    return { contents: await renderDocument(path, report), said: `The report is in ${path}.` };
  }
}

function targetOf(key: string, option: OutputOption, values: Given): Target {
  const { folder, extensions } = option;
  const target = { flag: flagOf(key, option), path: values[key] as string };
  if (folder === 'dataset') return { ...target, kind: 'dataset' };
  if (folder === true || folder?.is.includes(values[folder.option] as string))
    return { ...target, kind: 'folder' };
  if (key === 'report') reportFormat(target.path);
  if (extensions && !extensions.includes(fileExtension(target.path))) {
    const endings = extensions.filter(Boolean).map((extension) => `.${extension}`);
    const choices = [endings.slice(0, -1).join(', '), endings.at(-1)].filter(Boolean).join(' or ');
    const advice = folder
      ? `; for a folder of solved cases, add --${folder.option} ${folder.is.join(' or ')}`
      : '';
    throw new InputError(`the name must end in ${choices}${advice}`, { file: target.path });
  }
  return { ...target, kind: 'file' };
}
