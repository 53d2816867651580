import { useEventListener } from '@vueuse/core';
import { type Command, COMMANDS } from '../../app/api/commands.ts';
import { bridge } from '../bridge/index.ts';
import { COMMAND_ACTIONS } from './commands.ts';

const MODIFIER = navigator.userAgent.includes('Macintosh') ? 'Cmd' : 'Ctrl';

export const SHORTCUTS = Object.entries(COMMANDS).flatMap(([command, facts]) =>
  'shortcut' in facts
    ? [
        {
          command: command as Command,
          label: facts.label,
          keys: facts.shortcut.replace('CmdOrCtrl', MODIFIER),
        },
      ]
    : [],
);

function keysOf({ ctrlKey, metaKey, altKey, shiftKey, key, code }: KeyboardEvent): string {
  const held = { Ctrl: ctrlKey, Cmd: metaKey, Alt: altKey, Shift: shiftKey };
  // On some layouts the row of digits types other signs.
  const name = code.startsWith('Digit') ? code.slice(-1) : key.toUpperCase();
  return [...Object.entries(held).flatMap(([modifier, isHeld]) => (isHeld ? [modifier] : [])), name].join(
    '+',
  );
}

/** In Electron the native menus own the shortcuts. */
export function useShortcuts(): void {
  if (bridge.host === 'electron') return;
  useEventListener('keydown', (event) => {
    const shortcut = SHORTCUTS.find(({ keys }) => keys === keysOf(event));
    if (!shortcut) return;
    event.preventDefault();
    COMMAND_ACTIONS[shortcut.command]();
  });
}
