import { InputError } from '@primalq/problems';

/** The failures that mean the wrong path was given. A full disk is not among them. */
const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'is a folder, where a file is needed',
  ENOTDIR: 'a part of this path is a file, not a folder',
  EEXIST: 'a file of this name is in the way',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  EROFS: 'is on a read-only file system',
  ERR_FS_FILE_TOO_LARGE: 'is too large to read',
};

export function withFileErrors<Value>(path: string, use: () => Value): Value {
  try {
    return use();
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    throw cause === undefined ? error : InputError.at(path, cause);
  }
}
