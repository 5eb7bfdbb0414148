// The page's register and visits without a browser: the same code, with its entries in an array.

import { receiveOutbox } from '../../src/log/outbox/receive.js';
import { outboxItem } from '../../src/log/outbox/record.js';
import { jobFor } from '../../src/register/job.js';
import { VisitController } from '../../src/register/visit-controller.js';
import { choiceAt } from '../../src/web/page/choice.js';
import { PhoneRegister } from '../../src/web/page/phone-register.js';
import { NO_PLANT } from '../../src/web/route-file.js';
import { parseRoute } from '../../src/web/route-versions.js';
import { routeOf } from '../../src/web/server/route.js';

// The page's storage reads its folder from the address as it loads.
globalThis.location ??= new URL('http://localhost/');
const { slipFor } = await import('../../src/web/page/outbox.js');

export const registerOf = (drives, slips = []) => new PhoneRegister(drives[0]?.phone.plant ?? NO_PLANT, drives, slips);

/** What the page opens at an address, with the job that it measures against. */
export function openedAt(address: string, drives = []) {
  const choice = choiceAt(address, Array.isArray(drives) ? registerOf(drives) : drives);
  const { subject, overrides, use } = choice;
  return { ...choice, job: jobFor({ ...subject, technician: null }, { overrides }, use) };
}

export class Phone {
  register = registerOf([]);
  items = [];

  fetchFrom(log, context = {}) {
    this.register = registerOf(parseRoute(JSON.stringify(routeOf(log, context)), 'route'), this.register.slips);
  }

  sendTo(log) {
    return receiveOutbox(log, JSON.parse(JSON.stringify(this.items)));
  }

  add(entries) {
    const items = entries.map(outboxItem);
    this.items.push(...items);
    this.register = registerOf(this.register.listed, [
      ...this.register.slips,
      ...items.map((item) => slipFor(item, [])),
    ]);
  }

  storeAt(address: string) {
    return {
      load: () => ({ ...choiceAt(address, this.register).subject, technician: null }),
      add: (entries) => this.add(entries),
      ownRecord: ({ measurement }) => measurement,
      draft: null,
    };
  }

  open(address: string, options = {}) {
    return new VisitController(this.storeAt(address), { plucksWanted: 3, note: null, ...options });
  }
}
