import { create } from 'zustand';

export type DialogName = 'examples' | 'lessons' | 'open' | 'export' | 'share' | 'help';

interface Layout {
  readonly dialog?: DialogName;
  readonly editingDiagram: boolean;
  /** The name of the open tool. It takes the place of the diagram editor. */
  readonly tool?: string;
}

export const useLayout = create<Layout>(() => ({ editingDiagram: false }));

export const editDiagram = (editingDiagram: boolean): void =>
  useLayout.setState({ editingDiagram, tool: undefined });

export const openTool = (tool: string | undefined): void =>
  useLayout.setState({ editingDiagram: false, tool });

export const openDialog = (dialog: DialogName | undefined): void => useLayout.setState({ dialog });
