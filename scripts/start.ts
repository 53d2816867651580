// npm start: `gridmend open`, after one try at fetching Electron. The command itself never goes online.
import { electronBinary, electronPackage, hasDisplay } from '../main/cli/electron-binary.ts';
import { fetchElectron } from './fetch-electron.ts';

const folder = electronPackage();
if (folder && !electronBinary(folder) && hasDisplay() && !process.argv.includes('--browser')) {
  console.error('Fetching Electron (needed only once)...');
  const failure = await fetchElectron(folder);
  if (failure) console.error(failure);
}
process.argv.splice(2, 0, 'open');
await import('../bin/gridmend.js');
