// Whether 7/5/2020 is in July or in May.
import type { TableContext } from './context.ts';
import { dateText, DAY, midnightOf, type Moment } from './moments.ts';
import { AmbiguityError, DATE_ORDERS } from './reading.ts';

export type DateOrder = (typeof DATE_ORDERS)[number];

export const ORDER_NAMES = { mdy: 'month first', dmy: 'day first' };

function daysOf(moments: Moment[], order: DateOrder): number[] {
  const days = new Set(
    moments.filter(({ month }) => month !== undefined).map((moment) => midnightOf(moment, order)),
  );
  return [...days].sort((first, second) => first - second);
}

/** The orders that the calendar allows: one, unless they give different days. */
function possibleOrders(moments: Moment[]): DateOrder[] {
  const open = moments.filter(({ unordered, month, day }) => unordered && month !== day);
  if (open.length === 0) return ['mdy'];
  const faults = DATE_ORDERS.map(
    (order) => open.filter((moment) => Number.isNaN(midnightOf(moment, order))).length,
  );
  const fewest = DATE_ORDERS.filter((_, index) => faults[index] === Math.min(...faults));
  return faults[0] > 0 ? fewest.slice(0, 1) : fewest;
}

/** The order in which the table's days follow one another, if there is just one. */
function consecutiveOrder(moments: Moment[]): DateOrder | undefined {
  const orders = DATE_ORDERS.filter((order) =>
    daysOf(moments, order).every((day, index, days) => day === days[0] + index * DAY),
  );
  return orders.length === 1 ? orders[0] : undefined;
}

/** The days of a table that leaves no doubt of them, as midnights. */
export function certainDays(moments: Moment[]): number[] {
  const orders = possibleOrders(moments);
  const order = orders.length === 1 ? orders[0] : consecutiveOrder(moments);
  return order ? daysOf(moments, order).filter(Number.isFinite) : [];
}

/**
 * `known` are the days of the other tables, which this one must meet. `usual` is the order that the dispatch has.
 * A single day is taken in its likelier order only if no other table's values hang on the choice.
 */
export function settleDateOrder(
  context: TableContext,
  moments: Moment[],
  known: number[],
  usual?: DateOrder,
): DateOrder {
  const orders = possibleOrders(moments);
  if (orders.length === 1) return orders[0];
  if (context.reading.dateOrder) return context.reading.dateOrder;
  const others = new Set(known);
  const met = orders.map((order) => daysOf(moments, order).filter((day) => others.has(day)).length);
  if (met.includes(0) && met[0] !== met[1]) return orders[met[0] > 0 ? 0 : 1];
  if (usual) return usual;
  const example = moments.find(({ unordered, month, day }) => unordered && month !== day) ?? {};
  const written = [example.month, example.day, example.year].join(example.unordered === 'dmy' ? '.' : '/');
  const isHarmless = met[0] === 0 && daysOf(moments, 'mdy').length === 1;
  const likely =
    consecutiveOrder(moments) ?? (isHarmless || example.unordered === 'dmy' ? example.unordered : undefined);
  if (likely) {
    const other = likely === 'mdy' ? 'dmy' : 'mdy';
    context.warn(
      `${written} is read as ${dateText(midnightOf(example, likely))}; if it is ${ORDER_NAMES[other]}, give --date-order ${other}`,
    );
    return likely;
  }
  const options = orders.map((order) => ({
    label: dateText(midnightOf(example, order)),
    flag: `--date-order ${order}`,
    reading: { dateOrder: order },
  }));
  throw new AmbiguityError(
    `${written} could be month first or day first`,
    options,
    context.place(example.line),
  );
}
