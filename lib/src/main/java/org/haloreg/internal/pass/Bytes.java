package org.haloreg.internal.pass;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Java's serialization, with long arrays of numbers copied whole instead of number by number. The
 * bytes are the arrays, then the stream of all else, then the stream's length.
 */
final class Bytes {
  private static final int LONG_ARRAY = 256;

  private Bytes() {}

  static byte[] of(Object value) {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    try (Writer writer = new Writer(stream)) {
      writer.writeObject(value);
      writer.flush();
      ByteBuffer all =
          ByteBuffer.allocate(Math.toIntExact(writer.size + stream.size() + Integer.BYTES));
      for (Slot slot : writer.slots) {
        slot.write(all);
      }
      return all.position((int) writer.size)
          .put(stream.toByteArray())
          .putInt(stream.size())
          .array();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Object value(byte[] bytes) {
    int end = bytes.length - Integer.BYTES;
    int length = ByteBuffer.wrap(bytes).getInt(end);
    try (Reader reader = new Reader(bytes, end - length, length)) {
      return reader.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Stands in the stream for an array. */
  private static final class Slot implements Serializable {
    private static final long serialVersionUID = 1L;

    private final transient Object array;
    private final Class<?> type;
    private final int length;
    private final int offset;

    Slot(Object array, int offset) {
      this.array = array;
      this.offset = offset;
      type = array.getClass().getComponentType();
      length = Array.getLength(array);
    }

    long size() {
      return (long) length * (type == int.class ? Integer.BYTES : Long.BYTES);
    }

    private ByteBuffer place(ByteBuffer all) {
      return all.slice(offset, (int) size()).order(ByteOrder.LITTLE_ENDIAN);
    }

    void write(ByteBuffer all) {
      if (array instanceof double[] doubles) {
        place(all).asDoubleBuffer().put(doubles);
      } else if (array instanceof long[] longs) {
        place(all).asLongBuffer().put(longs);
      } else {
        place(all).asIntBuffer().put((int[]) array);
      }
    }

    Object read(ByteBuffer all) {
      Object fresh = Array.newInstance(type, length);
      if (fresh instanceof double[] doubles) {
        place(all).asDoubleBuffer().get(doubles);
      } else if (fresh instanceof long[] longs) {
        place(all).asLongBuffer().get(longs);
      } else {
        place(all).asIntBuffer().get((int[]) fresh);
      }
      return fresh;
    }
  }

  private static final class Writer extends ObjectOutputStream {
    private final List<Slot> slots = new ArrayList<>();
    private long size;

    Writer(OutputStream stream) throws IOException {
      super(stream);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object value) {
      boolean numbers =
          value instanceof double[] || value instanceof long[] || value instanceof int[];
      if (!numbers || Array.getLength(value) < LONG_ARRAY) {
        return value;
      }
      Slot slot = new Slot(value, Math.toIntExact(size));
      slots.add(slot);
      size += slot.size();
      return slot;
    }
  }

  private static final class Reader extends ObjectInputStream {
    private final ByteBuffer all;

    Reader(byte[] bytes, int from, int length) throws IOException {
      super(new ByteArrayInputStream(bytes, from, length));
      all = ByteBuffer.wrap(bytes);
      enableResolveObject(true);
    }

    @Override
    protected Object resolveObject(Object value) {
      return value instanceof Slot slot ? slot.read(all) : value;
    }
  }
}
