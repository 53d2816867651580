export const declaredStudies = `
-- What a study worked out for each of its items, in order, written by native-data/encoding.ts.
CREATE TABLE entries (
  item_id INTEGER NOT NULL REFERENCES items,
  position INTEGER NOT NULL,
  value BLOB NOT NULL,
  PRIMARY KEY (item_id, position)
) STRICT;

-- A model that the user has deleted. It is listed nowhere, and is kept for as long as a run needs it.
ALTER TABLE items ADD COLUMN retired INTEGER NOT NULL DEFAULT 0;
`;
