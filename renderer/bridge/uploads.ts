interface FolderUpload {
  name: string;
  /** Paths are within the folder, with forward slashes. */
  files: { path: string; file: File }[];
}

export type Upload = File | FolderUpload;

/** Opens the browser's chooser. No files if the user leaves it. */
export function pickFiles(
  options: Partial<Pick<HTMLInputElement, 'accept' | 'multiple' | 'webkitdirectory'>>,
): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', hidden: true, ...options });
  document.body.append(input);
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => {
      input.remove();
      resolve([...(input.files ?? [])]);
    };
    input.click();
  });
}

export function pickedUploads(picked: File[]): Upload[] {
  const [name] = picked[0]?.webkitRelativePath.split('/') ?? [];
  if (!name) return picked;
  const files = picked.map((file) => ({ path: file.webkitRelativePath.slice(name.length + 1), file }));
  return [{ name, files }];
}

/** Must be called while the drop event is being handled: the browser empties its DataTransfer afterwards. */
export function droppedUploads(drop: DataTransfer): Promise<Upload[]> {
  const uploads = [...drop.items].flatMap((item): (File | Promise<FolderUpload>)[] => {
    const entry = item.webkitGetAsEntry();
    if (entry?.isDirectory) return [filesUnder(entry, '').then((files) => ({ name: entry.name, files }))];
    const file = item.getAsFile();
    return file ? [file] : [];
  });
  return Promise.all(uploads);
}

async function filesUnder(folder: FileSystemEntry, prefix: string): Promise<FolderUpload['files']> {
  const reader = (folder as FileSystemDirectoryEntry).createReader();
  const files: FolderUpload['files'] = [];
  for (;;) {
    // A reader gives its entries in batches, and then an empty one.
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return files;
    for (const entry of batch) {
      const path = prefix + entry.name;
      if (entry.isDirectory) files.push(...(await filesUnder(entry, `${path}/`)));
      else files.push({ path, file: await fileOf(entry as FileSystemFileEntry) });
    }
  }
}

function fileOf(entry: FileSystemFileEntry): Promise<File> {
  return new Promise((resolve, reject) => entry.file(resolve, reject));
}
