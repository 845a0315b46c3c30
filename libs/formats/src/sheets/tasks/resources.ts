import { quote, type TaskResource } from '@primalq/problems';
import { splitRange } from '../dates';
import { Names } from '../names';
import { compact, type Reading, readEach } from '../reading';
import type { Column, Entry, Table } from '../table';
import { looksLikeDate, type Value } from '../value';
import { meansNothing } from '../words';
import { RESOURCE_LIST, SETUP_LIST } from './layouts';
import type { Timeline } from './timeline';

export type Uses = Record<string, number>;

/** `crew: 2`, `crew x 2`, `crew*2`, `crew (2)` and `2 x crew`. */
const AMOUNT_AFTER = /^(?<name>.*\S)(?: ?[:*×] ?| x ?| ?[([](?=\d+[)\]]))(?<amount>\d+)[)\]]?$/i;
const AMOUNT_BEFORE = /^(?<amount>\d+)(?: ?[*×] ?| ?x )(?<name>.+)$/i;
const MOST_ALTERNATIVES = 200;

/** The resources that a sheet lists, and those that its tasks only mention, which have a capacity of 1. */
export class Resources {
  private readonly names = new Names<TaskResource>('resource');
  private readonly families = new Names<string>('family');
  private readonly listed: Set<TaskResource>;
  private readonly columns = new Map<Table, Column[]>();

  constructor(
    private readonly reading: Reading,
    private readonly timeline: Timeline,
  ) {
    readEach(reading.entries(RESOURCE_LIST), (entry) => this.declare(entry));
    this.listed = new Set(this.names.items);
  }

  /** All of them, once the tasks have been read. */
  finish(): TaskResource[] {
    readEach(this.reading.entries(SETUP_LIST), (entry) => this.addSetup(entry));
    return this.names.items;
  }

  /** What a task's row uses: one set of resources, or several where it says `saw or lathe`. */
  alternativesOf(entry: Entry): Uses[] {
    const { table } = entry;
    const columns =
      this.columns.get(table) ??
      table.claim((heading) => this.listed.has(this.names.find(heading) as TaskResource));
    this.columns.set(table, columns);
    const counted = columns.map((column): [string, number] => [
      this.names.need(table.heading(column)).id,
      entry.at(column)?.count() ?? 0,
    ]);

    const isListed = (text: string): boolean => this.listed.has(this.names.find(text) as TaskResource);
    let alternatives = [counted.filter(([, amount]) => amount > 0)];
    const items = entry
      .list('resource', (text) => isListed(text))
      .flatMap((item) =>
        isListed(item.text) ? [item] : item.text.split(/ [+&] /).map((text) => item.part(text)),
      );
    for (const item of items) {
      if (meansNothing(item.text) && !isListed(item.text)) continue;
      const choices = isListed(item.text)
        ? [item]
        : item.text.split(/ or |\|/i).map((text) => item.part(text));
      const uses = choices.map((choice) => this.use(choice, entry));
      if (uses.length === 1) for (const others of alternatives) others.push(uses[0]);
      else alternatives = alternatives.flatMap((others) => uses.map((use) => [...others, use]));
      if (alternatives.length > MOST_ALTERNATIVES)
        item.fail(`gives more than ${MOST_ALTERNATIVES} alternatives`);
    }
    return alternatives.map((uses) => Object.fromEntries(uses));
  }

  private use(item: Value, entry: Entry): [string, number] {
    const counted = this.names.has(item.text)
      ? undefined
      : (AMOUNT_AFTER.exec(item.text) ?? AMOUNT_BEFORE.exec(item.text))?.groups;
    const name = counted === undefined ? item : item.part(counted.name);
    const amount = (counted === undefined ? entry.get('amount') : item.part(counted.amount))?.count() ?? 1;
    const capacity = entry.get('capacity');
    const resource = this.names.mention(name, (id) => {
      if (this.listed.size > 0)
        name.warn(`the list has ${this.names.unknown(id)}`.replace(/;|$/, ', so it has a capacity of 1$&'));
      return this.reading.from(name, { id });
    });
    if (capacity !== undefined) {
      resource.capacity ??= capacity.count();
      if (resource.capacity !== capacity.count())
        capacity.fail(`${quote(resource.id)} already has a capacity of ${resource.capacity}`);
    }
    if (amount > 1 && resource.capacity === undefined && !entry.table.has('capacity')) {
      item.fail(
        `the task uses ${amount} of ${quote(resource.id)}; give its capacity in a table with the columns Resource, Capacity`,
      );
    }
    return [resource.id, amount];
  }

  private declare(entry: Entry): void {
    const name = entry.need('resource');
    const budget = entry.get('budget');
    const isBudget = budget !== undefined || entry.get('renewable')?.isYes() === false;
    const resource = compact({
      id: name.text,
      capacity: (budget ?? entry.get('capacity'))?.count(),
      renewable: isBudget ? false : undefined,
      unavailable: entry.list('unavailable', looksLikeDate).map((window) => this.windowOf(window)),
    });
    this.names.declare(name, this.reading.from(entry, resource));
  }

  /** `8-12`, `12:00-12:30`, a date, or two dates that are both included. */
  private windowOf(window: Value): number[] {
    const isPoint = (text: string): boolean => looksLikeDate(text) || /^\d[\d.:]*( ?[a-z]+)?$/i.test(text);
    const [from, to] =
      looksLikeDate(window.text) && !/:/.test(window.text)
        ? [window.text, window.text]
        : (splitRange(window.text, isPoint) ?? window.expected('a range such as 8-12, or dates'));
    const isSameDay = looksLikeDate(from) && !looksLikeDate(to);
    const end = isSameDay ? from.replace(/\d\d?:\d\d.*$/, to) : to;
    return [
      Math.max(0, this.timeline.point(window.part(from), 'start')),
      Math.max(0, this.timeline.point(window.part(end), 'end')),
    ];
  }

  private addSetup(entry: Entry): void {
    const resource = this.names.need(entry.need('resource'));
    const [from, to] = [entry.need('from'), entry.need('to')].map((family) => this.familyOf(family));
    resource.setups ??= [];
    resource.setups.push({ from, to, duration: this.timeline.length(entry.need('duration')) });
  }

  familyOf(name: Value): string {
    return this.families.mention(name, (id) => id);
  }
}
