package io.aeredis.server.lua.value;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LuaTableTest {
    @Test
    void actsAsAMap() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            LuaTable table = new LuaTable(random.nextInt(4), random.nextInt(8));
            Map<LuaValue, LuaValue> model = new HashMap<>();
            int range = 2 + random.nextInt(40);
            for (int step = 0; step < 300; step++) {
                int number = random.nextInt(range);
                LuaValue key = random.nextInt(4) == 0 ? LuaString.of("k" + number) : new LuaNumber(number);
                LuaValue value = random.nextInt(3) == 0 ? null : new LuaNumber(step);
                assertEquals(model.get(key), table.get(key));
                table.put(key, value);
                model.compute(key, (unused, old) -> value);
                assertNull(table.get(table.length() + 1));
                assertTrue(table.length() == 0 || table.get(table.length()) != null);
            }
            for (int cursor = table.next(0); cursor != 0; ) {
                LuaValue key = table.key(cursor);
                assertEquals(model.remove(key), table.value(cursor));
                table.put(key, null);
                cursor = table.next(table.cursorOf(key));
            }
            assertEquals(Map.of(), model);
        }
    }
}
