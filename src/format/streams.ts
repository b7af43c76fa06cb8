export type Stream = ReadableStream<Uint8Array>;

/** A stream of what `next` gives, up to undefined. */
export function pulled(
  next: () => Promise<Uint8Array | undefined>,
  cancel?: (reason: unknown) => Promise<void>,
): Stream {
  return new ReadableStream({
    async pull(controller) {
      const chunk = await next();
      if (chunk) controller.enqueue(chunk);
      else controller.close();
    },
    cancel,
  });
}
