/** A folder as the readers see it. Paths are relative to it, with `/` between their parts. */
export interface Folder {
  /** As the user knows it, for messages. */
  path: string;
  /** What a subfolder holds; `''` is the folder itself. */
  list(path: string): { name: string; isFolder: boolean }[];
  /** A file's bytes in order. Each chunk is the reader's to keep. */
  chunks(path: string): Iterable<Uint8Array>;
}

/** The name of a file in messages. */
export const pathIn = (folder: Folder, path: string): string =>
  `${folder.path.replace(/[/\\]+$/, '')}/${path}`;
