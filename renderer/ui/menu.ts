export interface MenuItem {
  label: string;
  run(): unknown;
  disabled?: boolean;
}

/** One item for each format, in the order of `labels`. */
export function formatMenu<Format extends string>(
  labels: Record<Format, string>,
  run: (format: NoInfer<Format>) => unknown,
): MenuItem[] {
  return (Object.keys(labels) as Format[]).map((format) => ({
    label: labels[format],
    run: () => run(format),
  }));
}
