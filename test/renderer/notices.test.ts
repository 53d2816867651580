import { createPinia } from 'pinia';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { useNotices } from '../../renderer/stores/notices.ts';

describe('messages', () => {
  let store, hasFocus;
  function textsAfter(seconds) {
    vi.advanceTimersByTime(1000 * seconds);
    return store.notices.map(({ text }) => text);
  }

  beforeEach(() => {
    store = useNotices(createPinia());
    hasFocus = true;
    vi.useFakeTimers();
    vi.stubGlobal('document', { hasFocus: () => hasFocus });
  });
  afterEach(() => vi.useRealTimers().unstubAllGlobals());

  it('leave by themselves: good news soon, a problem later, and a long one last', () => {
    const long = 'The file is cut short. '.repeat(10);
    store.tell('Saved');
    store.complain(new Error('No room'));
    store.complain(long);
    expect([textsAfter(5), textsAfter(10), textsAfter(10)]).toEqual([['No room', long], [long], []]);
  });

  it('stay while they are held, even if they are repeated', () => {
    store.tell('Saved');
    store.hold('Saved');
    store.tell('Saved');
    expect(textsAfter(60)).toEqual(['Saved']);
    store.release('Saved');
    expect([textsAfter(2), textsAfter(2)]).toEqual([['Saved'], []]);
  });

  it('have their whole time again when repeated', () => {
    store.tell('Saved');
    textsAfter(3);
    store.tell('Saved');
    expect(textsAfter(3)).toEqual(['Saved']);
  });

  it('keep a problem for a user who is in another program', () => {
    hasFocus = false;
    store.complain('No room');
    expect(textsAfter(600)).toEqual(['No room']);
    hasFocus = true;
    expect(textsAfter(15)).toEqual([]);
  });
});
