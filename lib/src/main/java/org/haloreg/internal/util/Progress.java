package org.haloreg.internal.util;

import java.util.function.Consumer;

/** Tells a front end which step of a fit has begun. The library itself prints nothing. */
public final class Progress {
  private static final ThreadLocal<Consumer<String>> LISTENER =
      ThreadLocal.withInitial(() -> step -> {});

  private Progress() {}

  /** Sends the steps of fits on this thread to {@code listener}. */
  public static void listen(Consumer<String> listener) {
    LISTENER.set(listener);
  }

  public static void begin(String step) {
    LISTENER.get().accept(step);
  }
}
