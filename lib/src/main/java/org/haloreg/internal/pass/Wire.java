package org.haloreg.internal.pass;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** How a piece travels in a Dataset: as bytes, which every kind of Spark can carry. */
final class Wire {
  static final String ROUTE = "route";
  static final Encoder<Row> ENCODER =
      Encoders.row(
          new StructType()
              .add("index", DataTypes.LongType, false)
              .add("sender", DataTypes.LongType, false)
              .add("sequence", DataTypes.IntegerType, false)
              .add(ROUTE, DataTypes.IntegerType, false)
              .add("value", DataTypes.BinaryType, false));
  private static final int SPARK_HASH_SEED = 42;

  private Wire() {}

  static Row row(long index, Object value) {
    return RowFactory.create(index, 0L, 0, 0, Bytes.of(value));
  }

  static Row message(Part<?> message, long sender, int sequence, int route) {
    return RowFactory.create(message.index(), sender, sequence, route, Bytes.of(message.value()));
  }

  static long index(Row row) {
    return row.getLong(0);
  }

  /** A message's place among those that its target gets. */
  record Stamp(long sender, int sequence) implements Comparable<Stamp> {
    @Override
    public int compareTo(Stamp other) {
      return sender != other.sender
          ? Long.compare(sender, other.sender)
          : Integer.compare(sequence, other.sequence);
    }
  }

  static Stamp stamp(Row row) {
    return new Stamp(row.getLong(1), row.getInt(2));
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T> T value(Row row) {
    return (T) Bytes.value((byte[]) row.get(4));
  }

  /**
   * For each partition, a key that Spark's hash sends there, so that no task gets two pieces while
   * another gets none. Only the balance depends on this, not the result.
   */
  static int[] routes(int partitions) {
    int[] routes = new int[partitions];
    ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (int key = 1, found = 0; found < partitions; key++) {
      int hash =
          MurmurHash3.hash32x86(bytes.putInt(0, key).array(), 0, Integer.BYTES, SPARK_HASH_SEED);
      int partition = Math.floorMod(hash, partitions);
      if (routes[partition] == 0) {
        routes[partition] = key;
        found++;
      }
    }
    return routes;
  }
}
