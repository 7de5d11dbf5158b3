import { Component, type ReactNode } from 'react';
import { closeDialog } from '../state/store';
import { showView } from '../state/view';

/** Keeps a fault in one view from blanking the page. The scenario is in the store and the address, so it survives. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { reason?: string }> {
  override state: { reason?: string } = {};

  static getDerivedStateFromError(error: unknown): { reason: string } {
    return { reason: error instanceof Error ? error.message : String(error) };
  }

  override render(): ReactNode {
    if (this.state.reason === undefined) return this.props.children;
    const retry = (): void => {
      showView();
      closeDialog();
      this.setState({ reason: undefined });
    };
    return (
      <main className="panel stack page-error">
        <p role="alert">This view could not be shown ({this.state.reason}). Your scenario is kept.</p>
        <div className="row">
          <button className="button primary" onClick={retry}>
            Reset the view
          </button>
          <button className="button" onClick={() => location.reload()}>
            Reload the page
          </button>
        </div>
      </main>
    );
  }
}
