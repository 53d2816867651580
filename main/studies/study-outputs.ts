import { InputError } from '../../app/base/errors.ts';
import { fileExtension } from '../../app/formats/bytes/text.ts';
import { flagOf, type Given, type Option } from '../../app/study/options/option.ts';
import { documentOf } from '../../app/study/present.ts';
import type { Output, Run, Study } from '../../app/study/study.ts';
import { writeAtomically } from '../files/atomic.ts';
import { checkExportFolder, exportToFolder } from '../files/export-folder.ts';
import { Outputs, type Target } from '../files/outputs.ts';
import { renderDocument, reportFormat } from '../reports/index.ts';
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
  private inputPaths: string[] = [];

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

  override claim(inputPaths: string[]): void {
    super.claim(inputPaths);
    this.inputPaths = inputPaths;
  }

  /** Gives the sentences that say where each is. */
  async write(run: Run, header: RunHeader, log?: string): Promise<string> {
    const sentences: string[] = [];
    for (const { key, path } of this.asked) {
      const { contents, files, index, said } = await this.outputOf(key, path, run, header);
      const force = this.values.force === true;
      if (files) exportToFolder(path, files, { index, force, inputPaths: this.inputPaths });
      else if (contents !== undefined) writeAtomically(path, contents);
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
  if (folder === true || folder?.is.includes(values[folder.option] as string))
    return { ...target, kind: 'folder' };
  if (key === 'report') reportFormat(target.path);
  if (extensions && !extensions.includes(fileExtension(target.path))) {
    const endings = extensions.filter(Boolean).map((extension) => `.${extension}`);
    const advice = folder
      ? `; for a folder of solved cases, add --${folder.option} ${folder.is.join(' or ')}`
      : '';
    throw new InputError(`the name must end in ${endings.join(' or ')}${advice}`, { file: target.path });
  }
  return { ...target, kind: 'file' };
}
