import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hasNews } from '../../../visit/visit.js';
import type { App } from '../app.js';
import { BottomBar, TopBar } from './bars.js';
import { DriveChooser } from './choosing/drive-chooser.js';
import { DriveHeading } from './choosing/drive-heading.js';
import { Scan } from './choosing/scan.js';
import { Measuring } from './measuring/measuring.js';
import { OtherInputs } from './measuring/other-inputs.js';
import { Notes } from './notes.js';
import { Records } from './records.js';
import { Settings } from './settings.js';

const AT_RISK = 'This browser would not store a record. Export it now: closing the page would lose it.';

export function Page({ app }: { app: App }): VNode {
  const { choice, visit, link, outbox, listener } = app;
  // What was opened or closed by hand. It holds for one visit.
  const [asked, setAsked] = useState<{ visit: unknown; panel: 'chooser' | 'scan' | null } | null>(null);
  const show = (panel: 'chooser' | 'scan' | null): void => {
    setAsked({ visit, panel });
    // A correction is best made to the drive as the register has it now.
    if (panel === 'chooser') void link.exchange();
  };
  const isIdle = !listener.input && !hasNews(visit.visit);
  const opensAlone = isIdle && (choice.problem !== null || (!choice.isDescribed && link.register.listed.length > 0));
  const panel = asked?.visit === visit ? asked.panel : opensAlone ? 'chooser' : null;
  const chooser = <DriveChooser key={`${app.address} ${choice.problem}`} app={app} onChosen={() => show(null)} />;
  const scan = (): void => {
    listener.stop();
    show('scan');
  };
  const goTo = (address: string): void => {
    show(null);
    location.hash = address;
  };
  const reconnect = (): void => {
    show(null);
    void link.exchange();
  };
  return (
    <>
      <TopBar app={app} />
      <main>
        <p class="safety">Stop and isolate the machine first.</p>
        <div class="notes" aria-live="polite">
          <Notes messages={[outbox.isAtRisk && { tone: 'bad', text: AT_RISK }, app.exported]} />
        </div>
        <DriveHeading
          app={app}
          isChoosing={panel === 'chooser'}
          onToggle={() => show(panel === 'chooser' ? null : 'chooser')}
          onScan={scan}
        />
        <Notes messages={[!choice.isDescribed && link.problem !== null && { tone: 'warning', text: link.problem }]} />
        {panel === 'scan' && <Scan onDrive={goTo} onServer={reconnect} onClose={() => show(null)} />}
        {panel === 'chooser' && chooser}
        <Measuring key={choice.names[0]} app={app} />
        {panel === null && !choice.isDescribed && chooser}
        <OtherInputs app={app} />
        <Records app={app} />
        <Settings app={app} />
      </main>
      <BottomBar app={app} onListen={() => show(null)} />
    </>
  );
}
