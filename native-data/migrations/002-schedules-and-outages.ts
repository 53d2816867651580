// BLOB columns that hold more than a vector are written by native-data/encoding.ts.
export const schedulesAndOutages = `
  -- How a scenario's conditions differ from the case's; null if in its loads alone.
  ALTER TABLE scenarios ADD COLUMN changes TEXT;
  ALTER TABLE scenarios ADD COLUMN caveats TEXT;

  -- Of a true solution.
  ALTER TABLE solutions ADD COLUMN prices BLOB;

  -- The run whose operating points this one starts from.
  ALTER TABLE items ADD COLUMN source_run_id INTEGER REFERENCES items ON DELETE SET NULL;

  -- A draft that has one outlasts its job's stop, and is filled further if the job resumes on the same inputs.
  ALTER TABLE items ADD COLUMN fingerprint TEXT;

  -- Version 1 wrote these in V8's own format, which another runtime may not read. Their jobs start again.
  DELETE FROM checkpoints;

  -- The hours of a restored schedule. Their bulk stands apart, so that a year's figures are read at once.
  CREATE TABLE hours (
    item_id INTEGER NOT NULL REFERENCES items,
    position INTEGER NOT NULL,
    scenario TEXT NOT NULL,
    status TEXT NOT NULL,
    figures TEXT NOT NULL,
    PRIMARY KEY (item_id, position)
  ) STRICT;
  CREATE INDEX hours_by_scenario ON hours (item_id, scenario);

  CREATE TABLE hour_details (
    item_id INTEGER NOT NULL REFERENCES items,
    position INTEGER NOT NULL,
    result TEXT NOT NULL,
    scheduled_mw BLOB NOT NULL,
    point BLOB,
    PRIMARY KEY (item_id, position)
  ) STRICT;

  -- The outages of one operating point. The worst has rank 0.
  CREATE TABLE outage_results (
    item_id INTEGER NOT NULL REFERENCES items,
    position INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    status TEXT NOT NULL,
    result TEXT NOT NULL,
    PRIMARY KEY (item_id, position)
  ) STRICT;
  CREATE INDEX outage_results_by_rank ON outage_results (item_id, rank, status);
`;
