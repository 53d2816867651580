// JSON columns are written by app/api/wire.ts. Vectors are little-endian 64-bit floats.
export const firstTables = `
  CREATE TABLE jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    call TEXT NOT NULL,
    title TEXT NOT NULL,
    request TEXT NOT NULL,
    files TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('queued', 'running', 'done', 'failed', 'cancelled')),
    created_at TEXT NOT NULL,
    finished_at TEXT,
    result TEXT,
    failure TEXT
  ) STRICT;

  -- Work that a job need not do again when it is resumed with the same fingerprint.
  CREATE TABLE checkpoints (
    job_id INTEGER NOT NULL,
    fingerprint TEXT NOT NULL,
    value BLOB NOT NULL
  ) STRICT;
  CREATE INDEX checkpoints_by_job ON checkpoints (job_id);

  -- Only 'ready' items are ever shown. A job fills a 'draft'; a 'discarded' one waits to be swept away.
  CREATE TABLE items (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL CHECK (kind IN ('case', 'dataset', 'model', 'run')),
    state TEXT NOT NULL CHECK (state IN ('draft', 'ready', 'discarded')),
    job_id INTEGER REFERENCES jobs ON DELETE SET NULL,
    name TEXT,
    created_at TEXT,
    version TEXT,
    facts TEXT,
    case_id INTEGER REFERENCES items ON DELETE SET NULL,
    dataset_id INTEGER REFERENCES items ON DELETE SET NULL,
    model_id INTEGER REFERENCES items ON DELETE SET NULL
  ) STRICT;

  -- The parts of an item that are too large to be read for a list.
  CREATE TABLE contents (
    item_id INTEGER NOT NULL REFERENCES items,
    part TEXT NOT NULL,
    value ANY NOT NULL,
    PRIMARY KEY (item_id, part)
  ) STRICT;

  CREATE TABLE scenarios (
    item_id INTEGER NOT NULL REFERENCES items,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    split TEXT NOT NULL CHECK (split IN ('train', 'test')),
    load_mw REAL NOT NULL,
    load_mvar REAL NOT NULL,
    loads BLOB NOT NULL,
    PRIMARY KEY (item_id, position)
  ) STRICT;
  CREATE INDEX scenarios_by_name ON scenarios (item_id, name);

  -- The true solution is that of the source 'ac'.
  CREATE TABLE solutions (
    item_id INTEGER NOT NULL REFERENCES items,
    position INTEGER NOT NULL,
    source TEXT NOT NULL,
    solution BLOB NOT NULL,
    PRIMARY KEY (item_id, position, source)
  ) STRICT;

  -- One restored scenario of a run: its line in the list, and the whole result.
  CREATE TABLE results (
    item_id INTEGER NOT NULL REFERENCES items,
    position INTEGER NOT NULL,
    scenario TEXT NOT NULL,
    line TEXT NOT NULL,
    result TEXT NOT NULL,
    solution BLOB,
    PRIMARY KEY (item_id, position)
  ) STRICT;
  CREATE INDEX results_by_scenario ON results (item_id, scenario);
`;
