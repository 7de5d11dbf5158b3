import { TriangleAlert, X } from 'lucide-react';
import { type ReactElement, useEffect } from 'react';
import { dismissNotice, useLab } from '../state/store';

const SHOWN_MS = 5000;
const OFFER_SHOWN_MS = 15_000;

/** A passing remark goes by itself. An error stays until it is dealt with. */
export function NoticeBar(): ReactElement {
  const notice = useLab((state) => state.notice);
  useEffect(() => {
    if (notice === undefined || notice.isError) return;
    const timer = setTimeout(dismissNotice, notice.action ? OFFER_SHOWN_MS : SHOWN_MS);
    return () => clearTimeout(timer);
  }, [notice]);
  const act = (): void => {
    dismissNotice();
    notice?.action?.run();
  };
  return (
    <div role={notice?.isError ? 'alert' : 'status'}>
      {notice && (
        <div className="notice row">
          {notice.isError && <TriangleAlert />}
          <p>{notice.text}</p>
          {notice.action && (
            <button className="button small" onClick={act}>
              {notice.action.label}
            </button>
          )}
          <button className="button icon quiet" aria-label="Dismiss" onClick={dismissNotice}>
            <X />
          </button>
        </div>
      )}
    </div>
  );
}
