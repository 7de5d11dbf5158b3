import { type LabState, useLab } from './store';

export function showPage(page: LabState['page']): void {
  useLab.setState({ page, handout: undefined });
}

export function showHandout(lessonId: string): void {
  useLab.setState({ page: 'lessons', handout: lessonId });
}

export function setMode(mode: LabState['mode']): void {
  useLab.setState({ mode });
}

export function openDialog(dialog: NonNullable<LabState['dialog']>): void {
  useLab.setState({ dialog });
}
