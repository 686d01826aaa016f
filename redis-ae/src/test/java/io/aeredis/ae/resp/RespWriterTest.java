package io.aeredis.ae.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.net.BufferPool;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RespWriterTest {
    private final OutputBuffer buffer = new OutputBuffer(new BufferPool(), () -> {});
    private final RespWriter writer = new RespWriter(buffer);
    private final ByteArrayOutputStream sent = new ByteArrayOutputStream();

    @ParameterizedTest
    @CsvSource({
        "false, *4~*1~*1~$-1~*-1~:1~$3~1.5~$2~hi~$1~9~:-9223372036854775808~-ERR a  b~",
        "true, '%2~~1~>1~_~_~#t~,1.5~=6~txt:hi~(9~:-9223372036854775808~-ERR a  b~'"
    })
    void eachTypeHasItsFormInBothVersions(boolean resp3, String expected) throws IOException {
        writer.setResp3(resp3);
        writer.map(2);
        writer.set(1);
        writer.push(1);
        writer.nil();
        writer.nilArray();
        writer.bool(true);
        writer.spelledDouble("1.5".getBytes(ISO_8859_1), 0, 3);
        writer.verbatim("txt", "hi");
        writer.bigNumber("9");
        writer.integer(Long.MIN_VALUE);
        writer.error("ERR a\r\nb");
        assertEquals(expected, drain().replace("\r\n", "~"));
    }

    @Test
    void numbersOfEveryLengthAreSpelledAsTheJdkSpellsThem() throws IOException {
        List<Long> numbers = new ArrayList<>(List.of(Long.MIN_VALUE, Long.MAX_VALUE));
        Stream.iterate(1L, power -> power * 10)
                .limit(19)
                .forEach(power -> numbers.addAll(List.of(power - 1, power, power + 1, -power, 1 - power)));
        StringBuilder expected = new StringBuilder();
        for (long number : numbers) {
            writer.integer(number);
            writer.bulk(number);
            expected.append(":" + number + "\r\n$" + Long.toString(number).length() + "\r\n" + number + "\r\n");
        }
        assertEquals(expected.toString(), drain());
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void lateHeadersTruncationAndShortWritesKeepTheStreamWhole(long seed) throws IOException {
        Random random = new Random(seed);
        List<RespValue> expected = new ArrayList<>();
        for (int i = 0; i < 200; i++) {
            long mark = buffer.size();
            RespValue value = writeRandom(random, 2);
            if (random.nextInt(4) == 0) {
                buffer.truncate(mark);
            } else {
                expected.add(value);
            }
            buffer.sendTo(channelTaking(random.nextInt(1 << random.nextInt(19))), 100_000);
        }
        ReplyReader replies = new ReplyReader(new ByteArrayInputStream(drain().getBytes(ISO_8859_1)));
        for (RespValue value : expected) {
            assertEquals(value, replies.read());
        }
        assertThrows(EOFException.class, replies::read);
        assertEquals(0, buffer.newestCapacity());
    }

    @Test
    void outputBeyondTheLimitIsDropped() {
        buffer.setLimit(() -> 100_000);
        long mark = writer.begin();
        for (int i = 0; i < 100_000; i++) {
            writer.bulk("x".repeat(i % 1000));
        }
        writer.endArray(mark, 100_000);
        assertTrue(buffer.isOverflowed());
        assertTrue(buffer.size() <= BufferPool.LARGEST);
    }

    private RespValue writeRandom(Random random, int depth) {
        if (depth == 0 || random.nextInt(3) == 0) {
            String text = Character.toString('a' + random.nextInt(26)).repeat(random.nextInt(1 << random.nextInt(18)));
            writer.bulk(text);
            return new RespValue.Bulk(text);
        }
        long mark = writer.begin();
        List<RespValue> items = Stream.generate(() -> writeRandom(random, depth - 1))
                .limit(random.nextInt(5))
                .toList();
        writer.endArray(mark, items.size());
        return new RespValue.Aggregate(RespValue.Kind.ARRAY, items);
    }

    private String drain() throws IOException {
        buffer.sendTo(Channels.newChannel(sent), Long.MAX_VALUE);
        return sent.toString(ISO_8859_1);
    }

    private WritableByteChannel channelTaking(int bytesPerWrite) {
        return new WritableByteChannel() {
            @Override
            public int write(ByteBuffer source) {
                byte[] taken = new byte[Math.min(bytesPerWrite, source.remaining())];
                source.get(taken);
                sent.writeBytes(taken);
                return taken.length;
            }

            @Override
            public boolean isOpen() {
                return true;
            }

            @Override
            public void close() {}
        };
    }
}
