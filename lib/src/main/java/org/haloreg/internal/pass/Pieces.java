package org.haloreg.internal.pass;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;

/**
 * A distributed list of large, numbered, serializable values: all that haloreg asks of Spark.
 *
 * <p>Values always meet in the order of their numbers, so a rerun or a retried task gives the same
 * bits. Only the Dataset API is used, so this also runs over Spark Connect.
 */
public final class Pieces<T> {
  /** A function that can be sent to a task. */
  public interface Step<A, B> extends Function<A, B>, Serializable {}

  /** A function of a piece's number and its value. */
  public interface IndexedStep<A, B> extends BiFunction<Long, A, B>, Serializable {}

  /** Adds the second value to the first, which it may change. */
  public interface Merge<A> extends BinaryOperator<A>, Serializable {}

  /** The most values that a task or the driver merges at once. */
  private static final int FAN_IN = 32;

  private static final long MOST_PARTITIONS = 1 << 24;

  private final Dataset<Row> stored;

  /** Decodes a stored row and applies the maps since, which are fused rather than planned. */
  private final Step<Row, T> read;

  private final int count;

  private Pieces(Dataset<Row> stored, Step<Row, T> read, int count) {
    this.stored = stored;
    this.read = read;
    this.count = count;
  }

  private static <T> Pieces<T> of(Dataset<Row> stored, int count) {
    return new Pieces<>(stored, new Stored<>(), count);
  }

  /** Packs each partition of a table into pieces. */
  public static <T> Pieces<T> pack(Dataset<Row> table, Step<Iterator<Row>, Iterator<T>> packer) {
    MapPartitionsFunction<Row, Row> pack =
        rows -> {
          // Not spark_partition_id(), which is 0 in every partition of a table in memory.
          long partition = TaskContext.getPartitionId();
          long[] made = {0};
          return IteratorUtils.transformedIterator(
              packer.apply(rows),
              value -> Wire.row(made[0]++ * MOST_PARTITIONS + partition, value));
        };
    return of(table.mapPartitions(pack, Wire.ENCODER), 0);
  }

  /** The values {@code make(0)} to {@code make(count - 1)}, each made in a task of its own. */
  public static <T> Pieces<T> generate(SparkSession spark, int count, Step<Long, T> make) {
    MapFunction<Long, Row> empty = index -> Wire.row(index, index);
    Dataset<Row> numbers = spark.range(0, count, 1, count).map(empty, Wire.ENCODER);
    return new Pieces<>(numbers, row -> make.apply(Wire.index(row)), count);
  }

  public SparkSession spark() {
    return stored.sparkSession();
  }

  /** Says how many pieces there are, once known, so that {@link #reduce} can plan its tree. */
  public Pieces<T> counted(int pieces) {
    return new Pieces<>(stored, read, pieces);
  }

  public <U> Pieces<U> map(Step<T, U> step) {
    return mapIndexed((index, value) -> step.apply(value));
  }

  public <U> Pieces<U> mapIndexed(IndexedStep<T, U> step) {
    Step<Row, T> before = read;
    return new Pieces<>(stored, row -> step.apply(Wire.index(row), before.apply(row)), count);
  }

  /**
   * One shuffle. Each piece sends messages to numbers below {@code targets}, and {@code receive}
   * makes the new piece of that number from its messages, in the order of their senders. A number
   * that gets no message has no piece.
   */
  public <M, U> Pieces<U> exchange(
      int targets, IndexedStep<T, Iterable<Part<M>>> send, IndexedStep<List<M>, U> receive) {
    return deliver(post(targets, 0, send), targets, receive);
  }

  /** As {@link #exchange}, with the messages of a second list of pieces after those of this. */
  public <S, M, U> Pieces<U> exchangeWith(
      Pieces<S> other,
      int targets,
      IndexedStep<T, Iterable<Part<M>>> send,
      IndexedStep<S, Iterable<Part<M>>> sendOther,
      IndexedStep<List<M>, U> receive) {
    Dataset<Row> messages = post(targets, 0, send).union(other.post(targets, 1L << 62, sendOther));
    return deliver(messages, targets, receive);
  }

  /** Keeps the pieces once an action has computed them, until {@link #release}. */
  public Pieces<T> persist() {
    Dataset<Row> rows = computed();
    ifCacheExists(rows::persist);
    return of(rows, count);
  }

  /** Frees the pieces that {@link #persist} returned. */
  public void release() {
    ifCacheExists(() -> stored.unpersist(false));
  }

  private static void ifCacheExists(Runnable request) {
    try {
      request.run();
    } catch (Exception noCache) {
      // Serverless compute has none, so each pass recomputes; an ended application has freed it.
    }
  }

  /** One job: all the values, which must be small, in order. */
  public List<T> collect() {
    return collectParts().stream().map(Part::value).toList();
  }

  /** As {@link #collect}, with the pieces' numbers. */
  public List<Part<T>> collectParts() {
    Dataset<Row> rows = computed();
    return Failures.unwrapping(rows::collectAsList).stream()
        .sorted(Comparator.comparingLong(Wire::index))
        .map(row -> new Part<T>(Wire.index(row), Wire.value(row)))
        .toList();
  }

  /** Merges all the values, of which there must be one at least, as a tree of a fixed shape. */
  public T reduce(Merge<T> merge) {
    if (count <= FAN_IN) {
      return collect().stream().reduce(merge).orElseThrow();
    }
    int groups = (count + FAN_IN - 1) / FAN_IN;
    return this.<T, T>exchange(
            groups,
            (index, value) -> List.of(new Part<>(index % groups, value)),
            (index, values) -> values.stream().reduce(merge).orElseThrow())
        .reduce(merge);
  }

  /** The pieces as an ordinary table, for users. */
  public Dataset<Row> toTable(StructType schema, Step<T, Iterator<Row>> rows) {
    Step<Row, T> value = read;
    FlatMapFunction<Row, Row> unpack = row -> rows.apply(value.apply(row));
    return stored.flatMap(unpack, Encoders.row(schema));
  }

  private Dataset<Row> computed() {
    Step<Row, T> value = read;
    MapFunction<Row, Row> store = row -> Wire.row(Wire.index(row), value.apply(row));
    return read instanceof Stored ? stored : stored.map(store, Wire.ENCODER);
  }

  private <M> Dataset<Row> post(
      int targets, long firstSender, IndexedStep<T, Iterable<Part<M>>> send) {
    Step<Row, T> value = read;
    int[] routes = Wire.routes(targets);
    FlatMapFunction<Row, Row> post =
        row -> {
          long sender = Wire.index(row);
          int[] sent = {0};
          return IteratorUtils.transformedIterator(
              send.apply(sender, value.apply(row)).iterator(),
              m -> Wire.message(m, firstSender + sender, sent[0]++, routes[(int) m.index()]));
        };
    return stored.flatMap(post, Wire.ENCODER);
  }

  private static <M, U> Pieces<U> deliver(
      Dataset<Row> messages, int targets, IndexedStep<List<M>, U> receive) {
    MapPartitionsFunction<Row, Row> gather =
        rows -> {
          Map<Long, Map<Wire.Stamp, M>> inboxes = new TreeMap<>();
          rows.forEachRemaining(
              row -> {
                Map<Wire.Stamp, M> inbox =
                    inboxes.computeIfAbsent(Wire.index(row), index -> new TreeMap<>());
                if (inbox.put(Wire.stamp(row), Wire.value(row)) != null) {
                  throw new IllegalStateException("Two pieces have one number.");
                }
              });
          return IteratorUtils.transformedIterator(
              List.copyOf(inboxes.keySet()).iterator(),
              index -> {
                List<M> inbox = new ArrayList<>(requireNonNull(inboxes.remove(index)).values());
                return Wire.row(index, receive.apply(index, inbox));
              });
        };
    Dataset<Row> routed = messages.repartition(targets, functions.col(Wire.ROUTE));
    return of(routed.mapPartitions(gather, Wire.ENCODER), targets);
  }

  /** Reads a value that no map has changed. */
  private record Stored<T>() implements Step<Row, T> {
    @Override
    public T apply(Row row) {
      return Wire.value(row);
    }
  }
}
