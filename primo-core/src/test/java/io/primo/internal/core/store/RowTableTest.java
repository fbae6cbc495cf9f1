package io.primo.internal.core.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.primo.internal.core.key.Key;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RowTableTest {
    private final RowTable table = new RowTable();

    @ParameterizedTest
    @ValueSource(ints = {1, 12, 100, 5_000})
    void actsLikeAMap(int keys) {
        Random random = new Random(keys);
        Map<Key, Row> model = new HashMap<>();
        for (int step = 0; step < 50_000; step++) {
            // The keys drift, so that removed slots pile up.
            Key key = key(step / 50 + random.nextInt(keys));
            Row row = new Row(key);
            switch (random.nextInt(3)) {
                case 0 -> assertThat(table.add(row)).isSameAs(model.putIfAbsent(key, row));
                case 1 -> table.remove(model.containsKey(key) ? model.remove(key) : row);
                default -> table.remove(row);
            }
            assertThat(table.find(key)).isSameAs(model.get(key));
        }

        assertThat(table.size()).isEqualTo(model.size());
        model.forEach((key, row) -> assertThat(table.find(key)).isSameAs(row));
    }

    @Test
    void rowThatStaysIsFoundWhileOthersComeAndGo() {
        List<Row> staying =
                IntStream.range(0, 8).mapToObj(i -> new Row(key(-1 - i))).toList();
        staying.forEach(table::add);
        CompletableFuture<Void> churn = CompletableFuture.runAsync(() -> {
            for (int i = 0; i < 300_000; i++) {
                table.add(new Row(key(i)));
                if (i >= 10) {
                    table.remove(table.find(key(i - 10)));
                }
            }
        });

        do {
            staying.forEach(row -> assertThat(table.find(row)).isSameAs(row));
        } while (!churn.isDone());
        churn.join();
        assertThat(table.size()).isEqualTo(18);
    }

    private static Key key(int number) {
        return Key.in("t").number(number).build();
    }
}
