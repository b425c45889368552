package sparkwright.kernel.wire;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.zip.CRC32;

/**
 * Writes a record as bytes, and reads it back. The record is the whole definition of its message.
 *
 * <p>A message is little-endian. It opens with a tag, the CRC of its name and of its fields' names
 * and kinds, so that one side cannot misread what the other defines differently. The fields follow
 * in order. A number or a flag is a double. An array is its length as a double, and then its items.
 */
public final class Wire {
  private static final ClassValue<Wire> BY_RECORD =
      new ClassValue<>() {
        @Override
        protected Wire computeValue(Class<?> type) {
          return new Wire(type);
        }
      };

  private final RecordComponent[] fields;
  private final Constructor<?> constructor;
  private final String shape;
  private final String definition;
  private final double tag;

  private Wire(Class<?> type) {
    fields = type.getRecordComponents();
    Class<?>[] types = new Class<?>[fields.length];
    StringJoiner described = new StringJoiner(",", "{", "}");
    for (int index = 0; index < fields.length; index++) {
      types[index] = fields[index].getType();
      described.add(fields[index].getName() + ":" + kindOf(fields[index]));
    }
    try {
      constructor = type.getConstructor(types);
    } catch (NoSuchMethodException cause) {
      throw new IllegalArgumentException(type + " must be a public record", cause);
    }
    shape = described.toString();
    definition = type.getSimpleName() + shape;
    CRC32 crc = new CRC32();
    crc.update(definition.getBytes(StandardCharsets.UTF_8));
    tag = crc.getValue();
  }

  public static byte[] write(Record message) {
    Wire wire = BY_RECORD.get(message.getClass());
    byte[] bytes = new byte[Math.toIntExact(Double.BYTES + sizeOf(message))];
    put(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putDouble(wire.tag), message);
    return bytes;
  }

  /** Whether the bytes begin as a message of this type does. */
  public static boolean holds(byte[] bytes, Class<? extends Record> type) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return bytes.length >= Double.BYTES && buffer.getDouble() == BY_RECORD.get(type).tag;
  }

  /** Throws unless the bytes are exactly one message of this type. */
  public static <T extends Record> T read(byte[] bytes, Class<T> type) {
    Wire wire = BY_RECORD.get(type);
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    String fault;
    try {
      boolean isOfType = buffer.getDouble() == wire.tag;
      Object message = isOfType ? wire.take(buffer) : null;
      if (isOfType && !buffer.hasRemaining()) {
        return type.cast(message);
      }
      fault = isOfType ? "bytes were left over" : "it got another message";
    } catch (BufferUnderflowException cutShort) {
      fault = "the bytes ran out";
    }
    throw new IllegalArgumentException("The kernel expected " + wire.definition + ", but " + fault);
  }

  private static String kindOf(RecordComponent field) {
    Class<?> type = field.getType();
    if (type.isRecord()) {
      return BY_RECORD.get(type).shape;
    }
    return switch (type.getSimpleName()) {
      case "int", "long", "double" -> "number";
      case "boolean" -> "flag";
      case "double[]", "DoubleBuffer" -> "doubles";
      case "float[]", "FloatBuffer" -> "floats";
      case "int[]" -> "ints";
      case "long[]" -> "longs";
      case "List" -> "[" + itemsOf(field).shape + "]";
      default -> throw new IllegalArgumentException("A message cannot hold " + field);
    };
  }

  private static Wire itemsOf(RecordComponent list) {
    ParameterizedType type = (ParameterizedType) list.getGenericType();
    return BY_RECORD.get((Class<?>) type.getActualTypeArguments()[0]);
  }

  private static List<?> partsOf(Object recordOrList) {
    if (recordOrList instanceof List<?> items) {
      return items;
    }
    List<Object> values = new ArrayList<>();
    for (RecordComponent field : BY_RECORD.get(recordOrList.getClass()).fields) {
      Method accessor = field.getAccessor();
      try {
        values.add(accessor.invoke(recordOrList));
      } catch (ReflectiveOperationException cause) {
        throw new IllegalStateException(cause);
      }
    }
    return values;
  }

  private static long sizeOf(Object value) {
    long size = value instanceof Record ? 0 : Double.BYTES;
    if (value instanceof double[] doubles) {
      size += (long) Double.BYTES * doubles.length;
    } else if (value instanceof DoubleBuffer doubles) {
      size += (long) Double.BYTES * doubles.limit();
    } else if (value instanceof float[] floats) {
      size += (long) Float.BYTES * floats.length;
    } else if (value instanceof FloatBuffer floats) {
      size += (long) Float.BYTES * floats.limit();
    } else if (value instanceof int[] ints) {
      size += (long) Integer.BYTES * ints.length;
    } else if (value instanceof long[] longs) {
      size += (long) Long.BYTES * longs.length;
    } else if (value instanceof Record || value instanceof List) {
      for (Object part : partsOf(value)) {
        size += sizeOf(part);
      }
    }
    return size;
  }

  private static void put(ByteBuffer buffer, Object value) {
    if (value instanceof Number number) {
      buffer.putDouble(number.doubleValue());
    } else if (value instanceof Boolean flag) {
      buffer.putDouble(flag ? 1 : 0);
    } else if (value instanceof double[] doubles) {
      put(buffer, DoubleBuffer.wrap(doubles));
    } else if (value instanceof DoubleBuffer doubles) {
      int length = doubles.limit();
      next(buffer.putDouble(length), length, Double.BYTES).asDoubleBuffer().put(doubles.slice());
    } else if (value instanceof float[] floats) {
      put(buffer, FloatBuffer.wrap(floats));
    } else if (value instanceof FloatBuffer floats) {
      int length = floats.limit();
      next(buffer.putDouble(length), length, Float.BYTES).asFloatBuffer().put(floats.slice());
    } else if (value instanceof int[] ints) {
      next(buffer.putDouble(ints.length), ints.length, Integer.BYTES).asIntBuffer().put(ints);
    } else if (value instanceof long[] longs) {
      next(buffer.putDouble(longs.length), longs.length, Long.BYTES).asLongBuffer().put(longs);
    } else {
      if (value instanceof List<?> items) {
        buffer.putDouble(items.size());
      }
      for (Object part : partsOf(value)) {
        put(buffer, part);
      }
    }
  }

  private Object take(ByteBuffer buffer) {
    Object[] values = new Object[fields.length];
    for (int index = 0; index < values.length; index++) {
      values[index] = take(buffer, fields[index]);
    }
    try {
      return constructor.newInstance(values);
    } catch (ReflectiveOperationException cause) {
      throw new IllegalStateException(cause);
    }
  }

  private static Object take(ByteBuffer buffer, RecordComponent field) {
    if (field.getType().isRecord()) {
      return BY_RECORD.get(field.getType()).take(buffer);
    }
    double number = buffer.getDouble();
    int length = (int) number;
    switch (field.getType().getSimpleName()) {
      case "int":
        return length;
      case "long":
        return (long) number;
      case "double":
        return number;
      case "boolean":
        return number != 0;
      case "DoubleBuffer":
        // A view, so that a pass does not copy its block.
        return next(buffer, length, Double.BYTES).asDoubleBuffer();
      case "FloatBuffer":
        return next(buffer, length, Float.BYTES).asFloatBuffer();
      case "double[]":
        DoubleBuffer doubles = next(buffer, length, Double.BYTES).asDoubleBuffer();
        double[] copy = new double[length];
        doubles.get(copy);
        return copy;
      case "float[]":
        ByteBuffer floatBytes = next(buffer, length, Float.BYTES);
        float[] floats = new float[length];
        floatBytes.asFloatBuffer().get(floats);
        return floats;
      case "int[]":
        ByteBuffer intBytes = next(buffer, length, Integer.BYTES);
        int[] ints = new int[length];
        intBytes.asIntBuffer().get(ints);
        return ints;
      case "long[]":
        ByteBuffer longBytes = next(buffer, length, Long.BYTES);
        long[] longs = new long[length];
        longBytes.asLongBuffer().get(longs);
        return longs;
      default:
        List<Object> items = new ArrayList<>();
        while (items.size() < length) {
          items.add(itemsOf(field).take(buffer));
        }
        return items;
    }
  }

  /** The bytes of the next {@code count} items, which the buffer then moves past. */
  private static ByteBuffer next(ByteBuffer buffer, int count, int itemBytes) {
    if (count < 0 || count > buffer.remaining() / itemBytes) {
      throw new BufferUnderflowException();
    }
    ByteBuffer items = buffer.slice(buffer.position(), count * itemBytes);
    buffer.position(buffer.position() + items.limit());
    return items.order(ByteOrder.LITTLE_ENDIAN);
  }
}
