import type { Database } from 'better-sqlite3';
import type {
  CaseEntry,
  CaseFacts,
  DatasetEntry,
  DatasetFacts,
  ItemKind,
  ItemRef,
  Layout,
  ModelEntry,
  ModelFacts,
  RunEntry,
  RunFacts,
  RunKind,
  RunOutcome,
  SourceInconsistency,
} from '../app/api/items.ts';
import type { NameMapping, OutageMatrix, Timeline } from '../app/api/planning.ts';
import { fromWire, toWire } from '../app/api/wire.ts';
import type { CasePoint } from '../app/grid/case-point.ts';
import type { Case } from '../app/grid/case.ts';
import type { SetAside } from '../app/grid/dataset.ts';
import { InputError } from '../app/base/errors.ts';
import type { Project } from '../app/grid/project.ts';
import type { TrainingRecord } from '../app/learn/model-summary.ts';
import type { OutageList } from '../app/outages/outage.ts';

interface Kinds {
  case: { entry: CaseEntry; facts: CaseFacts };
  dataset: { entry: DatasetEntry; facts: DatasetFacts };
  model: { entry: ModelEntry; facts: ModelFacts };
  run: { entry: RunEntry; facts: RunFacts };
}

/** The large parts of items, each read only when it is asked for. */
export interface Contents {
  case: Case;
  layout: Layout;
  setAside: SetAside[];
  inconsistency: SourceInconsistency[];
  modelFile: Uint8Array;
  record: TrainingRecord;
  outcome: RunOutcome;
  /** The ids of the models that a comparison trained. */
  models: number[];
  names: NameMapping;
  projects: Project[];
  timeline: Timeline;
  /** The files that a run read, encoded and deflated. */
  tables: Uint8Array;
  /** A study's basis without its case, likewise. The run has a `case` of its own if it changed the workspace's. */
  basis: Uint8Array;
  point: CasePoint;
  /** Of secure hours, and of a screening from before workspace version 3, which kept no file. */
  outageList: OutageList;
  matrix: OutageMatrix;
}

export interface NewItem<Kind extends ItemKind> {
  name: string;
  facts: Kinds[Kind]['facts'];
  contents: Partial<Contents>;
}

export interface Links {
  caseId?: number;
  datasetId?: number;
  modelId?: number;
  sourceRunId?: number;
}

const LINKS: Record<ItemKind, string> = {
  case: '',
  dataset: ', case_id AS caseId',
  model: ', case_id AS caseId, dataset_id AS datasetId',
  run: ', case_id AS caseId, dataset_id AS datasetId, model_id AS modelId, source_run_id AS sourceRunId',
};

const RUN_NOUNS: Partial<Record<RunKind, string>> = {
  solve: 'a solve',
  restore: 'a restoration',
  compare: 'a comparison',
  check: 'a check of a case',
  schedule: 'a restored schedule',
  outages: 'a screening of one operating point',
  'outage-hours': 'a screening of many hours',
};

/** Cases, datasets, models and runs. */
export class Items {
  private readonly database: Database;

  constructor(database: Database) {
    this.database = database;
  }

  list<Kind extends ItemKind>(kind: Kind): Kinds[Kind]['entry'][] {
    return this.select(kind, 'AND NOT retired ORDER BY created_at DESC, id DESC');
  }

  find<Kind extends ItemKind>(kind: Kind, id: number): Kinds[Kind]['entry'] | undefined {
    return this.select<Kinds[Kind]['entry']>(kind, 'AND id = ?', id)[0];
  }

  get<Kind extends ItemKind>(kind: Kind, id: number): Kinds[Kind]['entry'] {
    const entry = this.find(kind, id);
    if (!entry) throw new InputError(`The ${kind} is not in this workspace; it may have been deleted.`);
    return entry;
  }

  /** Refuses a run of any other kind. */
  run<Kind extends RunKind>(id: number, ...kinds: Kind[]): RunEntry & { kind: Kind } {
    const run = this.get('run', id);
    if (kinds.includes(run.kind as Kind)) return run as RunEntry & { kind: Kind };
    throw new InputError(
      `"${run.name}" is not ${kinds.map((kind) => RUN_NOUNS[kind] ?? `a run of ${kind}`).join(' or ')}.`,
    );
  }

  /** Likewise. */
  outcome<Kind extends RunKind>({ id }: { id: number }, ...kinds: Kind[]): RunOutcome & { kind: Kind } {
    return this.content(this.run(id, ...kinds), 'outcome') as RunOutcome & { kind: Kind };
  }

  /** Published or not, the latest first. With a fingerprint, only one that was begun on those inputs. */
  runOfJob(jobId: number, fingerprint?: string): number | undefined {
    return this.database
      .prepare<[object], number>(
        `SELECT id FROM items WHERE job_id = @jobId AND kind = 'run' AND state <> 'discarded'
         AND (@fingerprint IS NULL OR fingerprint = @fingerprint) ORDER BY id DESC`,
      )
      .pluck()
      .get({ jobId, fingerprint });
  }

  findContent<Part extends keyof Contents>(id: number, part: Part): Contents[Part] | undefined {
    const query = this.database.prepare('SELECT value FROM contents WHERE item_id = ? AND part = ?');
    const value = query.pluck().get(id, part);
    return typeof value === 'string' ? fromWire(value) : (value as Contents[Part] | undefined);
  }

  content<Part extends keyof Contents>(
    { id, name }: { id: number; name: string },
    part: Part,
  ): Contents[Part] {
    const value = this.findContent(id, part);
    if (value === undefined) throw new InputError(`"${name}" has no ${part} in this workspace.`);
    return value;
  }

  setContents(id: number, contents: Partial<Contents>): void {
    const insert = this.database.prepare(
      'INSERT OR REPLACE INTO contents (item_id, part, value) VALUES (?, ?, ?)',
    );
    for (const [part, value] of Object.entries(contents))
      insert.run(id, part, value instanceof Uint8Array ? value : toWire(value));
  }

  /** The id of the job's unpublished item of this kind, which is made if there is none. */
  draft(jobId: number, kind: ItemKind): number {
    const find = this.database.prepare(
      "SELECT id FROM items WHERE job_id = ? AND kind = ? AND state = 'draft'",
    );
    const insert = this.database.prepare("INSERT INTO items (job_id, kind, state) VALUES (?, ?, 'draft')");
    return Number(find.pluck().get(jobId, kind) ?? insert.run(jobId, kind).lastInsertRowid);
  }

  /** The draft of a run that outlasts its job's stop. It replaces one that was begun on other inputs. */
  resumableDraft(jobId: number, fingerprint: string): number {
    const kept = this.runOfJob(jobId, fingerprint);
    if (kept !== undefined) return kept;
    this.discardRunDraft(jobId);
    const id = this.draft(jobId, 'run');
    this.database.prepare('UPDATE items SET fingerprint = ? WHERE id = ?').run(fingerprint, id);
    return id;
  }

  /** Makes the job's draft visible, with whatever rows it has been given. */
  publish<Kind extends ItemKind>(
    kind: Kind,
    { name, facts, contents }: NewItem<Kind>,
    { jobId, version, caseId, datasetId, modelId, sourceRunId }: Links & { jobId: number; version: string },
  ): number {
    const id = this.draft(jobId, kind);
    this.database
      .prepare(
        `UPDATE items SET state = 'ready', name = ?, created_at = ?, version = ?, facts = ?,
           case_id = ?, dataset_id = ?, model_id = ?, source_run_id = ? WHERE id = ?`,
      )
      .run(
        this.freeName(kind, name),
        new Date().toISOString(),
        version,
        toWire(facts),
        caseId,
        datasetId,
        modelId,
        sourceRunId,
        id,
      );
    this.setContents(id, contents);
    return id;
  }

  rename(id: number, name: string): void {
    this.database.prepare('UPDATE items SET name = ? WHERE id = ?').run(name, id);
  }

  /** What cannot do without the item. A model outlives its dataset, and a run its model. */
  dependents(id: number): ItemRef[] {
    return this.database
      .prepare<[{ id: number }], ItemRef>(
        `WITH RECURSIVE lost (id) AS (
           SELECT @id UNION
           SELECT items.id FROM items, lost
           WHERE case_id = lost.id OR kind = 'run' AND (
             lost.id IN (dataset_id, source_run_id) OR
             lost.id IN (SELECT value FROM json_each(facts, '$.sourceRunIds'))
           )
         )
         SELECT kind, id, name FROM items
         WHERE state = 'ready' AND NOT retired AND id IN lost AND id <> @id ORDER BY id`,
      )
      .all({ id });
  }

  /** The name, with a number if another item of the kind has it. */
  private freeName(kind: ItemKind, name: string): string {
    const taken = new Set(this.list(kind).map((entry) => entry.name));
    let free = name;
    for (let number = 2; taken.has(free); number++) free = `${name} (${number})`;
    return free;
  }

  /** Hides items at once. `sweep` removes their rows later, a few at a time. A model stays while a run needs it. */
  discard(ids: number[]): void {
    const retire = this.database.prepare('UPDATE items SET retired = 1 WHERE id = ?');
    const unlink = this.database.prepare('UPDATE items SET dataset_id = NULL WHERE dataset_id = ?');
    const hideUnneeded = this.database.prepare(
      `WITH runs AS (SELECT id, model_id FROM items WHERE kind = 'run' AND state = 'ready' AND NOT retired)
       UPDATE items SET state = 'discarded' WHERE retired AND id NOT IN (
         SELECT model_id FROM runs WHERE model_id IS NOT NULL UNION
         SELECT model.value FROM runs JOIN contents ON item_id = runs.id AND part = 'models',
           json_each(contents.value) AS model
       )`,
    );
    this.database.transaction(() => {
      for (const id of ids) {
        retire.run(id);
        unlink.run(id);
      }
      hideUnneeded.run();
    })();
  }

  /** Discards what a job had begun, or without an id what any job had, unless a resume can go on from it. */
  discardDrafts(jobId?: number): void {
    this.database
      .prepare(
        `UPDATE items SET state = 'discarded'
         WHERE state = 'draft' AND fingerprint IS NULL AND (@jobId IS NULL OR job_id = @jobId)`,
      )
      .run({ jobId });
  }

  /** Resumable or not. */
  discardRunDraft(jobId: number): void {
    this.database
      .prepare("UPDATE items SET state = 'discarded' WHERE state = 'draft' AND kind = 'run' AND job_id = ?")
      .run(jobId);
  }

  private select<Entry>(kind: ItemKind, clause: string, ...values: number[]): Entry[] {
    return this.database
      .prepare<unknown[], { facts: string }>(
        `SELECT id, name, created_at AS createdAt, version, facts ${LINKS[kind]} FROM items
         WHERE state = 'ready' AND kind = ? ${clause}`,
      )
      .all(kind, ...values)
      .map(({ facts, ...columns }) => ({ ...fromWire<object>(facts), ...columns }) as Entry);
  }
}
