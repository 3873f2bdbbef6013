import { Component, type ReactNode } from 'react';
import { Button } from './Button';
import { Message } from './layout';

interface Props {
  /** Such as "The diagram". */
  readonly part: string;
  readonly children: ReactNode;
}

/** Confines a failure to one part of the page, so that the design can still be undone or saved. */
export class ErrorBoundary extends Component<Props, { error?: unknown }> {
  override state: { error?: unknown } = {};

  static getDerivedStateFromError = (error: unknown) => ({ error });

  override render() {
    const { error } = this.state;
    if (error === undefined) return this.props.children;
    return (
      <Message tone="error">
        {this.props.part} could not be shown ({String(error)}). Your design is unharmed: undo the
        last change and try again, or reload the page.
        <Button onClick={() => this.setState({ error: undefined })}>Try again</Button>
      </Message>
    );
  }
}
