import { create } from 'zustand';

/** Whether the diagram editor is open. */
export const useLayout = create(() => ({ editingDiagram: false }));

export const editDiagram = (editingDiagram: boolean): void =>
  useLayout.setState({ editingDiagram });
