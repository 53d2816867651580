import type { MenuItemConstructorOptions as MenuItem } from 'electron';
import { type Command, COMMANDS, type MenuName } from '../../app/api/commands.ts';

export function menuTemplate(send: (command: Command) => void, platform = process.platform): MenuItem[] {
  const isMac = platform === 'darwin';
  const commandsOf = (name: MenuName): MenuItem[] =>
    Object.entries(COMMANDS)
      .filter(([, { menu }]) => menu === name)
      .map(([command, facts]) => ({
        label: facts.label,
        accelerator: 'shortcut' in facts ? facts.shortcut : undefined,
        click: () => send(command as Command),
      }));
  const roles = (...names: MenuItem['role'][]): MenuItem[] => names.map((role) => ({ role }));
  const separator: MenuItem = { type: 'separator' };
  return [
    ...(isMac ? roles('appMenu') : []),
    { label: '&File', submenu: [...commandsOf('File'), separator, ...roles(isMac ? 'close' : 'quit')] },
    { role: 'editMenu' },
    { label: '&Study', submenu: commandsOf('Study') },
    {
      label: '&View',
      submenu: [
        ...commandsOf('View'),
        separator,
        ...roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'),
      ],
    },
    ...(isMac ? roles('windowMenu') : []),
    { label: '&Help', role: 'help', submenu: [...commandsOf('Help'), ...(isMac ? [] : roles('about'))] },
  ];
}
