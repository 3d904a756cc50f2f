package io.hawkwatch.catalogue;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The remembered events in time order, in {@link EventBlock}s, and by id. Reading an event unpacks
 * its block until the next {@link #pack}. As a {@link List} it cannot be changed.
 */
final class EventList extends AbstractList<CatalogueEntry> implements RandomAccess {
  private static final int BLOCK = 128;

  /** The newest events stay objects. They cover the tracker's checkpoints, which share them. */
  private static final int NEVER_PACKED = 160;

  /** About what an event takes as objects, with a place and a few texts. */
  private static final int OBJECT_BYTES = 400;

  private final List<EventBlock> blocks = new ArrayList<>();

  /** The blocks that {@link #pack} has yet to look at. */
  private final List<EventBlock> unpacked = new ArrayList<>();

  /** The events of the blocks that were never packed. The others are in {@link #index}. */
  private Map<String, CatalogueEntry> byId = new HashMap<>();

  private IdIndex index = new IdIndex(0);
  private int tags;
  private int size;

  /** The block that was last read. */
  private EventBlock cursor = new EventBlock();

  @Override
  public int size() {
    return size;
  }

  @Override
  public CatalogueEntry get(int position) {
    if (position < cursor.first || position >= cursor.first + cursor.size) {
      Objects.checkIndex(position, size);
      cursor = blocks.get(lastBlock(block -> block.first <= position));
    }
    return read(cursor)[position - cursor.first];
  }

  /** The time of the oldest event; NaN if there is none. */
  double start() {
    return size == 0 ? Double.NaN : blocks.get(0).times[0];
  }

  /** The times of the events in {@code [from, to)}, for which nothing is unpacked. */
  double[] times(int from, int to) {
    double[] times = new double[to - from];
    for (EventBlock block : blocks) {
      int start = Math.max(from, block.first);
      int end = Math.min(to, block.first + block.size);
      if (start < end) {
        System.arraycopy(block.times, start - block.first, times, start - from, end - start);
      }
    }
    return times;
  }

  /** How many events lie at or before a time. */
  int after(double time) {
    if (size == 0) {
      return 0;
    }
    EventBlock last = blocks.get(blocks.size() - 1);
    if (!(last.times[last.size - 1] > time)) {
      return size;
    }
    EventBlock block =
        last.times[0] <= time ? last : blocks.get(lastBlock(each -> each.times[0] <= time));
    return block.first + block.after(time);
  }

  @Nullable CatalogueEntry find(String id) {
    CatalogueEntry known = byId.get(id);
    return known != null || tags == 0 ? known : index.find(id, this::findInBlocks);
  }

  /** The list's own object for an event, which may have been unpacked since; null if it is gone. */
  @Nullable CatalogueEntry current(CatalogueEntry entry) {
    if (entry.block != null) {
      return entry;
    }
    int position = position(entry);
    return position < size && get(position).equals(entry) ? get(position) : null;
  }

  /** The first {@code count} events, safe to hand to another thread. */
  List<CatalogueEntry> snapshot(int count) {
    return new EventSnapshot(blocks, count);
  }

  /** Adds an event whose id is not in the list. */
  void insert(CatalogueEntry entry) {
    int position = position(entry);
    if (position == size && (size == 0 || blocks.get(blocks.size() - 1).size >= BLOCK)) {
      addBlock(blocks.size(), size);
    }
    int number = lastBlock(block -> block.first <= position);
    EventBlock block = blocks.get(number);
    read(block);
    if (block.tag == EventBlock.NOT_INDEXED) {
      byId.put(entry.id, entry);
    } else {
      makeRoom(1);
      index.add(entry.id, block.tag);
    }
    block.add(position - block.first, entry);
    shift(number + 1, 1);
    if (block.size == 2 * BLOCK) {
      EventBlock half = addBlock(number + 1, block.first + BLOCK);
      half.tag = block.tag;
      block.remove(BLOCK, block.size).forEach(moved -> half.add(half.size, moved));
    }
  }

  void delete(CatalogueEntry entry) {
    delete(position(entry), 1);
  }

  /** Removes {@code count} events from a position on, and returns them. */
  List<CatalogueEntry> delete(int position, int count) {
    List<CatalogueEntry> removed = new ArrayList<>(count);
    while (removed.size() < count) {
      int number = lastBlock(block -> block.first <= position);
      EventBlock block = blocks.get(number);
      int from = position - block.first;
      int to = Math.min(block.size, from + count - removed.size());
      read(block);
      removed.addAll(block.remove(from, to));
      shift(number + 1, from - to);
      if (block.size == 0) {
        blocks.remove(number);
        unpacked.remove(block);
      }
    }
    removed.forEach(entry -> byId.remove(entry.id));
    return removed;
  }

  /** Visits the events of the blocks that may hold one of these pages, oldest first. */
  void visitPages(NavigableSet<Long> pages, Consumer<CatalogueEntry> visitor) {
    long lowest = pages.first();
    for (EventBlock block : blocks) {
      Long page = block.highestPage < lowest ? null : pages.ceiling(block.lowestPage);
      if (page != null && page <= block.highestPage) {
        Arrays.asList(read(block)).subList(0, block.size).forEach(visitor);
      }
    }
  }

  /** The newest {@code count} events of the pages from {@code lowest} on, newest first. */
  List<CatalogueEntry> fromPage(long lowest, int count) {
    List<CatalogueEntry> found = new ArrayList<>(count);
    for (int number = blocks.size() - 1; found.size() < count; number--) {
      EventBlock block = blocks.get(number);
      for (int i = block.size - 1;
          i >= 0 && block.highestPage >= lowest && found.size() < count;
          i--) {
        CatalogueEntry entry = read(block)[i];
        if (entry.page >= lowest) {
          found.add(entry);
        }
      }
    }
    return found;
  }

  /**
   * Packs all but the newest events. Earthquakes with a place stay objects: sequences search them
   * at any event, and the location model holds on to them anyway.
   */
  void pack() {
    int ids = byId.size();
    for (Iterator<EventBlock> each = unpacked.iterator(); each.hasNext(); ) {
      EventBlock block = each.next();
      if (block.first + block.size <= size - NEVER_PACKED) {
        each.remove();
        if (!holdsAnEpicentre(block)) {
          addToIndex(block);
          block.pack();
        }
      }
    }
    // A hash map's table never shrinks.
    byId = byId.size() < ids / 8 ? new HashMap<>(byId) : byId;
  }

  /** About how much of the heap the events take. */
  long bytes() {
    long bytes = index.bytes();
    for (EventBlock block : blocks) {
      bytes +=
          block.isPacked()
              ? block.packed().length + Double.BYTES * block.size
              : OBJECT_BYTES * block.size;
    }
    return bytes;
  }

  private static boolean holdsAnEpicentre(EventBlock block) {
    CatalogueEntry[] entries = block.entries();
    for (int i = 0; i < block.size; i++) {
      if (entries[i].place != null && !Double.isNaN(entries[i].magnitude)) {
        return true;
      }
    }
    return false;
  }

  private void addToIndex(EventBlock block) {
    if (block.tag == EventBlock.NOT_INDEXED) {
      makeRoom(block.size);
      block.tag = nextTag();
      for (String id : block.ids()) {
        byId.remove(id);
        index.add(id, block.tag);
      }
    }
  }

  /** A new index is without the ids that have gone, and gives split blocks tags of their own. */
  private void makeRoom(int ids) {
    if (!index.hasRoomFor(ids)) {
      index = new IdIndex(size + ids);
      for (EventBlock block : blocks) {
        if (block.tag != EventBlock.NOT_INDEXED) {
          block.tag = nextTag();
          block.ids().forEach(id -> index.add(id, block.tag));
        }
      }
    }
  }

  private int nextTag() {
    tags = tags % (IdIndex.TAGS - 1) + 1;
    return tags;
  }

  private @Nullable CatalogueEntry findInBlocks(String id, int tag) {
    for (EventBlock block : blocks) {
      for (int i = 0; block.tag == tag && i < block.size; i++) {
        CatalogueEntry entry = read(block)[i];
        if (entry.id.equals(id)) {
          return entry;
        }
      }
    }
    return null;
  }

  /** Where an event is or belongs: in order of time, and among ties in order of id. */
  private int position(CatalogueEntry entry) {
    int high = after(entry.time);
    int low = after(Math.nextDown(entry.time));
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (get(middle).id.compareTo(entry.id) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private CatalogueEntry[] read(EventBlock block) {
    if (block.isPacked()) {
      unpacked.add(block);
    }
    return block.entries();
  }

  private EventBlock addBlock(int number, int first) {
    EventBlock block = new EventBlock();
    block.first = first;
    blocks.add(number, block);
    unpacked.add(block);
    return block;
  }

  private void shift(int fromBlock, int change) {
    size += change;
    for (int number = fromBlock; number < blocks.size(); number++) {
      blocks.get(number).first += change;
    }
  }

  /** The last block that passes a test which the earlier ones pass too, or else the first. */
  private int lastBlock(Predicate<EventBlock> test) {
    int low = 0;
    int high = blocks.size() - 1;
    // Nearly every search ends among the newest events.
    for (int middle = high; low < high; middle = (low + high + 1) >>> 1) {
      if (test.test(blocks.get(middle))) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
