package org.haloreg.internal.pass;

import java.lang.ref.Cleaner;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Owns cached pieces, and frees them when it is closed or when nothing refers to it any more. */
public final class Lease implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();

  private final List<Pieces<?>> held = new CopyOnWriteArrayList<>();

  public Lease() {
    List<Pieces<?>> pieces = held;
    CLEANER.register(this, () -> releaseAll(pieces));
  }

  public <T> Pieces<T> persist(Pieces<T> pieces) {
    Pieces<T> cached = pieces.persist();
    held.add(cached);
    return cached;
  }

  @Override
  public void close() {
    releaseAll(held);
  }

  private static void releaseAll(List<Pieces<?>> pieces) {
    pieces.forEach(Pieces::release);
    pieces.clear();
  }
}
