import { type RefCallback, useCallback, useState } from 'react';

/** In design pixels, which are sixteenths of a rem: they grow with the screen as the text does. */
export interface Size {
  widthPx: number;
  heightPx: number;
  /** CSS pixels to one design pixel. */
  zoom: number;
}

/** Measures an element. An ancestor may set `--zoom` to make what is drawn in it larger still. */
export function useSize<Target extends Element>(): [RefCallback<Target>, Size] {
  const [size, setSize] = useState<Size>({ widthPx: 0, heightPx: 0, zoom: 1 });
  const ref = useCallback((element: Target) => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const remPx = parseFloat(getComputedStyle(document.documentElement).fontSize);
      const zoom = (remPx / 16) * (parseFloat(getComputedStyle(element).getPropertyValue('--zoom')) || 1);
      setSize({ widthPx: contentRect.width / zoom, heightPx: contentRect.height / zoom, zoom });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}
