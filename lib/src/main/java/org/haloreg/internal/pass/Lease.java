package org.haloreg.internal.pass;

import java.lang.ref.Cleaner;
import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * A claim on cached pieces. It ends when it is closed or when nothing refers to it any more, and
 * the pieces are freed when the last claim on them has ended.
 */
public final class Lease implements AutoCloseable {
  private static final Cleaner CLEANER = Cleaner.create();

  private record Holding(List<Pieces<?>> pieces, AtomicInteger claims) implements Runnable {
    @Override
    public void run() {
      if (claims.decrementAndGet() == 0) {
        pieces.forEach(Pieces::release);
        pieces.clear();
      }
    }
  }

  private final Holding holding;
  private final Cleaner.Cleanable end;

  public Lease() {
    this(new Holding(new CopyOnWriteArrayList<>(), new AtomicInteger()));
  }

  private Lease(Holding holding) {
    this.holding = holding;
    holding.claims.incrementAndGet();
    end = CLEANER.register(this, holding);
  }

  public <T> Pieces<T> persist(Pieces<T> pieces) {
    Pieces<T> cached = pieces.persist();
    holding.pieces.add(cached);
    return cached;
  }

  /** A further claim on the same pieces. */
  public Lease share() {
    return new Lease(holding);
  }

  public void handTo(Lease heir) {
    heir.holding.pieces.addAll(holding.pieces);
    holding.pieces.clear();
  }

  /** Runs work whose result will own this lease. */
  public <T> T closingOnFailure(Supplier<T> work) {
    try {
      return work.get();
    } catch (Throwable failure) {
      close();
      throw failure;
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  @Override
  public void close() {
    end.clean();
  }
}
