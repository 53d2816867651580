import { InputError } from '../../base/errors.ts';
import { startsWith } from './unpack.ts';
import { LIMITS, tooLarge } from '../limits.ts';

/** The datasets at the root of a file. Each is undefined where the file has none of that name. */
export interface Hdf5File {
  names: string[];
  attribute(name: string, attribute: string): string | undefined;
  /** One item for each sample, as text. */
  list(name: string): string[] | undefined;
  /** One row for each sample. */
  rows(name: string, samples: number, width: number): ArrayLike<number>[] | undefined;
}

let filesOpened = 0;

export const isHdf5 = (bytes: Uint8Array): boolean => startsWith(bytes, '\x89HDF');

/** h5wasm's portable build reads from a file system of its own, in memory. It is loaded at first use. */
export async function withHdf5<T>(
  bytes: Uint8Array,
  file: string,
  read: (contents: Hdf5File) => T,
): Promise<T> {
  if (!isHdf5(bytes)) {
    const isPointer = startsWith(bytes, 'version https://git-lfs');
    throw new InputError(
      isPointer ? 'this is a Git LFS pointer; fetch the file itself' : 'this is not an HDF5 file',
      { file },
    );
  }
  const h5wasm = await import('h5wasm');
  const module = await h5wasm.ready;
  module.activate_throwing_error_handler();
  const path = `/input-${filesOpened++}.h5`;
  module.FS.writeFile(path, bytes);
  let root: InstanceType<typeof h5wasm.File> | undefined;
  try {
    const opened = (root = new h5wasm.File(path, 'r'));
    const names = opened.keys();
    const valuesOf = (name: string, shape?: number[]): ArrayLike<unknown> | undefined => {
      const dataset = names.includes(name) ? opened.get(name) : undefined;
      if (!(dataset instanceof h5wasm.Dataset)) return undefined;
      if (shape && String(dataset.shape) !== String(shape))
        throw new InputError(`its shape is [${dataset.shape}], but this case and split need [${shape}]`, {
          file,
          at: name,
        });
      if (dataset.metadata.total_size * dataset.metadata.size > LIMITS.hdf5Bytes)
        throw tooLarge(name, LIMITS.hdf5Bytes, file);
      return dataset.value as ArrayLike<unknown>;
    };
    return read({
      names,
      attribute: (name, attribute) => {
        const dataset = names.includes(name) ? opened.get(name) : undefined;
        const value = dataset instanceof h5wasm.Dataset ? dataset.attrs[attribute]?.value : undefined;
        return value === undefined ? undefined : String(value);
      },
      list: (name) => {
        const values = valuesOf(name);
        return values && Array.from(values, String);
      },
      rows: (name, samples, width) => {
        const values = valuesOf(name, [samples, width]) as Float64Array | undefined;
        return (
          values &&
          Array.from({ length: samples }, (_, sample) =>
            values.subarray(sample * width, (sample + 1) * width),
          )
        );
      },
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('the HDF5 file is damaged or cut short', { file });
  } finally {
    root?.close();
    module.FS.unlink(path);
  }
}
