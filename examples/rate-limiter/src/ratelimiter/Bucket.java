package ratelimiter;

import io.aeredis.ds.Entry;
import io.aeredis.ds.ModuleType;
import io.aeredis.ds.ModuleValue;
import io.aeredis.ds.bytes.Slice;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A token bucket. Its whole state is the time, in epoch milliseconds, at which it will be full again. */
public final class Bucket extends ModuleValue {
    /** The provider of this type. */
    public static final class Type implements ModuleType {
        @Override
        public String name() {
            return "ratelimit";
        }

        @Override
        public int version() {
            return 1;
        }

        @Override
        public Slice accept(int version, Slice bytes) throws IOException {
            if (version != version() || bytes.length() != Long.BYTES) {
                throw new IOException("not a bucket of version " + version());
            }
            return bytes;
        }

        @Override
        public Class<Bucket> viewClass() {
            return Bucket.class;
        }

        @Override
        public Bucket newView(Entry entry) {
            return new Bucket(entry);
        }
    }

    private Bucket(Entry entry) {
        super(entry);
    }

    long fullAt() {
        return ByteBuffer.wrap(bytes().array()).getLong(bytes().offset());
    }

    void setFullAt(long epochMillis) {
        bytes().set(Slice.of(
                ByteBuffer.allocate(Long.BYTES).putLong(epochMillis).array()));
    }
}
