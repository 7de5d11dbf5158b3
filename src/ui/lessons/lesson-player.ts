import { useLab } from '../state/store';

export async function startLesson(id: string, step: number): Promise<void> {
  useLab.setState({ lesson: { id, step } });
}
