import type { Item } from '../data.js';
import { absentItem } from './absent.js';
import { beanItem } from './beans.js';
import type { Catalog } from './catalog.js';
import { conditionItems } from './conditions.js';
import { libraryItems, moduleItems } from './modules.js';
import { problemItems } from './problems.js';

/** Everything that the page can select. */
export function itemsOf(catalog: Catalog): Item[] {
  const beans = [
    ...catalog.report.beans.map((bean) => beanItem(catalog, bean)),
    ...[...catalog.absentKeys].map(([bean, key]) => absentItem(catalog, bean, key)),
  ];
  const parts = [...moduleItems(catalog, beans), ...libraryItems(catalog), ...beans];
  return [...parts, ...conditionItems(catalog, parts), ...problemItems(catalog)];
}
