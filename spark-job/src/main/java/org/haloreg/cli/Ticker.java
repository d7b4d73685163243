package org.haloreg.cli;

import java.io.PrintStream;
import java.util.Timer;
import java.util.TimerTask;
import org.haloreg.internal.util.Progress;

/** Names a step that takes long, and again now and then. Quick work stays silent. */
final class Ticker implements AutoCloseable {
  private static final long FIRST_MILLIS = 5_000;
  private static final long REPEAT_MILLIS = 30_000;

  private final Timer timer = new Timer(true);
  private final PrintStream err;
  private final long start = System.nanoTime();
  private TimerTask current = announcement("");

  Ticker(PrintStream err, boolean quiet) {
    this.err = err;
    if (!quiet) {
      Progress.listen(this::begin);
    }
  }

  private void begin(String step) {
    current.cancel();
    current = announcement(step);
    // Once a run has proved long, its shorter steps are worth naming too.
    timer.schedule(
        current,
        seconds() * 1_000 < FIRST_MILLIS * 2 ? FIRST_MILLIS : FIRST_MILLIS / 5,
        REPEAT_MILLIS);
  }

  private long seconds() {
    return (System.nanoTime() - start) / 1_000_000_000;
  }

  private TimerTask announcement(String step) {
    return new TimerTask() {
      @Override
      public void run() {
        err.println("[" + seconds() + " s] " + step);
      }
    };
  }

  void stop() {
    Progress.listen(step -> {});
    timer.cancel();
  }

  @Override
  public void close() {
    stop();
  }
}
