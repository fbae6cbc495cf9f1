package io.primo.internal.starter.query;

import io.primo.internal.core.key.Key;
import io.primo.internal.core.key.KeyBuilder;
import io.primo.internal.starter.index.Catalog;
import io.primo.internal.starter.mapping.Column;
import io.primo.internal.starter.mapping.EntityModel;
import io.primo.internal.starter.transaction.Scope;
import io.primo.internal.value.Cbor;
import io.primo.internal.value.CborWriter;
import io.primo.internal.value.Ordering;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.KeysetScrollPosition;
import org.springframework.data.domain.OffsetScrollPosition;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.domain.Sort;
import org.springframework.data.domain.Window;
import org.springframework.data.support.PageableExecutionUtils;

/** One run of a search, in the shapes that repository methods return. */
public final class Results {
    static final long UNLIMITED = Long.MAX_VALUE;

    private final Scope scope;
    private final EntityModel<?> model;
    private final Search search;
    private final List<List<Condition>> conditions;
    private final Sort sort;
    private final long limit;
    private final List<Column> distinct;

    /** @param distinct the columns by which results must differ; none if each row is a result */
    Results(
            Scope scope,
            EntityModel<?> model,
            Search search,
            List<List<Condition>> conditions,
            Sort sort,
            long limit,
            List<Column> distinct) {
        this.scope = scope;
        this.model = model;
        this.search = search;
        this.conditions = conditions;
        this.sort = sort;
        this.limit = limit;
        this.distinct = distinct;
    }

    /** For the methods without criteria. */
    public static BiFunction<Scope, Sort, Results> ofWholeTable(EntityModel<?> model, Catalog catalog) {
        Search search = new Search(model, catalog, List.of());
        return (scope, sort) -> new Results(scope, model, search, List.of(List.of()), sort, UNLIMITED, List.of());
    }

    public Stream<Row> stream() {
        return rows(order(), null, 0, UNLIMITED, false);
    }

    public Stream<Row> forUpdate() {
        return rows(order(), null, 0, UNLIMITED, true);
    }

    public long count() {
        return rows(RowOrder.ANY, null, 0, UNLIMITED, false).count();
    }

    public <R> Page<R> page(Pageable pageable, Function<Row, R> result) {
        return PageableExecutionUtils.getPage(within(pageable, 0).map(result).toList(), pageable, this::count);
    }

    Stream<Row> first(long count) {
        return rows(order(), null, 0, count, false);
    }

    Stream<Row> within(Pageable pageable, int more) {
        return pageable.isPaged()
                ? rows(order(), null, pageable.getOffset(), (long) pageable.getPageSize() + more, false)
                : stream();
    }

    <R> Slice<R> slice(Pageable pageable, Function<Row, R> result) {
        List<Row> rows = within(pageable, 1).toList();
        int size = pageable.isPaged() ? Math.min(rows.size(), pageable.getPageSize()) : rows.size();
        return new SliceImpl<>(rows.subList(0, size).stream().map(result).toList(), pageable, rows.size() > size);
    }

    <R> Window<R> window(ScrollPosition position, long size, Function<Row, R> result) {
        long wanted = size == UNLIMITED ? size : size + 1;
        if (!(position instanceof KeysetScrollPosition keyset)) {
            long offset = position.isInitial() ? 0 : ((OffsetScrollPosition) position).getOffset() + 1;
            List<Row> rows = rows(order(), null, offset, wanted, false).toList();
            return Window.from(
                    rows.stream().limit(size).map(result).toList(),
                    OffsetScrollPosition.positionFunction(offset),
                    rows.size() > size);
        }
        RowOrder order = RowOrder.of(model, sort);
        List<Row> found = rows(
                        keyset.scrollsBackward() ? order.reversed() : order,
                        keyset.isInitial() ? null : order.valuesAt(keyset.getKeys()),
                        0,
                        wanted,
                        false)
                .toList();
        List<Row> rows = new ArrayList<>(found.subList(0, (int) Math.min(size, found.size())));
        if (keyset.scrollsBackward()) {
            Collections.reverse(rows);
        }
        return Window.from(
                rows.stream().map(result).toList(),
                i -> ScrollPosition.of(order.keysOf(model.decode(rows.get(i).bytes())), keyset.getDirection()),
                found.size() > size);
    }

    private RowOrder order() {
        return sort.isSorted() ? RowOrder.of(model, sort) : RowOrder.ANY;
    }

    private Stream<Row> rows(
            RowOrder order,
            @Nullable Map<List<String>, @Nullable Object> after,
            long offset,
            long count,
            boolean forUpdate) {
        long end = Math.min(limit, count > UNLIMITED - offset ? UNLIMITED : offset + count);
        if (end <= offset) {
            return Stream.empty();
        }
        Rows rows = search.run(
                scope, conditions, new Search.Wish(order, distinct.isEmpty() ? end : UNLIMITED, after, forUpdate));
        if (!distinct.isEmpty()) {
            Set<Key> seen = new HashSet<>();
            rows = rows.filter(row -> seen.add(distinctPart(row)));
        }
        return rows.stream().limit(end).skip(offset);
    }

    private Key distinctPart(Row row) {
        KeyBuilder key = Key.in("-");
        for (Column column : distinct) {
            Object value = row.value(column);
            Ordering.append(
                    key, value == null || !column.leaves().isEmpty() ? value : Cbor.encode(value, CborWriter::value));
        }
        return key.build();
    }
}
