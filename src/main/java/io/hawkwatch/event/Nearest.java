package io.hawkwatch.event;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;

/** Finds what a mistyped name was meant to be. */
public final class Nearest {
  private static final int LONGEST = 100;

  private Nearest() {}

  /** The known name that is fewest edits away, with a head start for one that holds the other. */
  public static String to(String typed, Collection<String> known) {
    String plain = plain(typed);
    return known.stream()
        .min(Comparator.comparingDouble(name -> score(plain, plain(name))))
        .orElse("");
  }

  private static String plain(String name) {
    return name.substring(0, Math.min(name.length(), LONGEST))
        .toLowerCase(Locale.ROOT)
        .replaceAll("[-_. ]", "");
  }

  private static double score(String a, String b) {
    boolean inside = Math.min(a.length(), b.length()) >= 3 && (a.contains(b) || b.contains(a));
    return edits(a, b) * (inside ? 0.25 : 1);
  }

  /** Insertions, deletions, replacements and swaps of neighbours. */
  private static int edits(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
