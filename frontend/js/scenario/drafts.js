/**
 * What has been typed and not yet accepted by the server.
 *
 * Drafts live apart from the grid, so they outlast a refusal, a search, and a change of page or table.
 */

import { api } from "../lib/api.js";
import { TABLES } from "./columns.js";

/** The key of a row that the server does not have yet. */
export const NEW = "";

export function createDrafts(scenarioId, onChange) {
  const tables = new Map();
  let queue = Promise.resolve();
  let sending = false;

  const of = (table) => tables.get(table) ?? tables.set(table, new Map()).get(table);

  function open(table, key) {
    if (!of(table).has(key)) of(table).set(key, { cells: {}, error: null, tried: false });
    return of(table).get(key);
  }

  function discard(table, key) {
    of(table).delete(key);
    onChange();
  }

  /** Notes a cell's text. A cell that is back at its `saved` text is no longer a draft, unless a call may change that text. */
  function type(table, key, column, text, saved) {
    const { cells } = Object.assign(open(table, key), { tried: false });
    if (text === saved && !sending) delete cells[column];
    else cells[column] = text;
    if (key !== NEW && Object.keys(cells).length === 0) discard(table, key);
  }

  async function send(table, key) {
    const draft = of(table).get(key);
    if (!draft) return null;
    const cells = { ...draft.cells };
    draft.tried = sending = true;
    const path = `scenarios/${scenarioId}/tables/${table}/`;
    try {
      const row = await (key === NEW
        ? api.post(path, { cells })
        : api.patch(`${path}${encodeURIComponent(key)}/`, { cells }));
      // What was typed while the call was under way stays a draft.
      for (const [column, text] of Object.entries(cells)) if (draft.cells[column] === text) delete draft.cells[column];
      draft.error = null;
      if (key === NEW || Object.keys(draft.cells).length === 0) of(table).delete(key);
      return row;
    } catch (error) {
      draft.error = error;
      return null;
    } finally {
      sending = false;
      onChange();
    }
  }

  return {
    of,
    open,
    type,
    discard,

    /** Sends all of a row's drafted cells together. Resolves to the saved row, or to null. Saves go one at a time. */
    save: (table, key) => (queue = queue.then(() => send(table, key))),

    settled: () => queue,

    /** The names of the tables in which something typed is not saved. */
    unsaved: () =>
      [...tables.keys()].filter((table) => [...of(table).values()].some(({ cells }) => Object.keys(cells).length > 0)),

    clear() {
      tables.clear();
      onChange();
    },
  };
}

/** A search or a copy works on what is saved, so it must not begin while the person sees something else. */
export async function requireSaved(drafts) {
  await drafts.settled();
  const unsaved = drafts.unsaved().map((table) => TABLES[table].title);
  if (unsaved.length > 0)
    throw new Error(`Some changes in ${unsaved.join(" and ")} are not saved. Fix or undo them first.`);
}
