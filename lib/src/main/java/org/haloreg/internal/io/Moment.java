package org.haloreg.internal.io;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.haloreg.internal.util.Names;
import org.jspecify.annotations.Nullable;

/**
 * A period as it was written.
 *
 * @param start its first instant
 * @param unit its length; a time of day other than midnight counts as a second
 * @param stataWeek whether it is one of Stata's weeks, of which every year has 52
 */
record Moment(LocalDateTime start, Unit unit, boolean stataWeek) {
  Moment(LocalDateTime start, Unit unit) {
    this(start, unit, false);
  }

  /** Lengths of periods, shortest first. */
  enum Unit {
    SECOND,
    MINUTE,
    HOUR,
    DAY,
    WEEK,
    MONTH,
    QUARTER,
    HALF,
    YEAR;

    String plural() {
      return this == HALF ? "half-years" : Names.word(this) + "s";
    }
  }

  /** Whether the day or the month comes first in a date that ends with the year. */
  enum Order {
    DMY,
    MDY
  }

  private static final Pattern CLOCK =
      Pattern.compile(
          "(.+?)[t ] ?(\\d\\d?):(\\d\\d)(?::(\\d\\d)(\\.\\d{1,9})?)? ?([ap]m)? ?(z|utc|[+-]\\d\\d(?::?\\d\\d)?)?");
  private static final Pattern TOKEN = Pattern.compile("\\d+|[a-z]+");

  /** The number of whole units since a fixed origin; seconds keep their fraction. */
  double count(Unit counted) {
    long seconds = start.toEpochSecond(ZoneOffset.UTC);
    int months = 12 * start.getYear() + start.getMonthValue() - 1;
    return switch (counted) {
      case SECOND -> seconds + start.getLong(ChronoField.NANO_OF_SECOND) / 1e9;
      case MINUTE -> Math.floorDiv(seconds, 60);
      case HOUR -> Math.floorDiv(seconds, 3600);
      case DAY -> start.toLocalDate().toEpochDay();
      // Weeks begin on Monday; day 0 was a Thursday.
      case WEEK ->
          stataWeek
              ? 52 * start.getYear() + Math.floorDiv(start.getDayOfYear(), 7)
              : Math.floorDiv(start.toLocalDate().toEpochDay() + 3, 7);
      case MONTH -> months;
      case QUARTER -> Math.floorDiv(months, 3);
      case HALF -> Math.floorDiv(months, 6);
      case YEAR -> start.getYear();
    };
  }

  static Optional<Moment> parse(String label, Order order) {
    String text = label.strip().toLowerCase(Locale.ROOT);
    try {
      Matcher clock = CLOCK.matcher(text);
      if (!clock.matches()) {
        return Optional.ofNullable(calendar(text, order));
      }
      return Optional.ofNullable(calendar(clock.group(1), order))
          .filter(day -> day.unit == Unit.DAY)
          .map(day -> day.at(clock));
    } catch (DateTimeException | NumberFormatException impossible) {
      return Optional.empty();
    }
  }

  private Moment at(Matcher clock) {
    int hour = Integer.parseInt(clock.group(2));
    if (clock.group(6) != null) {
      hour = hour % 12 + (clock.group(6).equals("pm") ? 12 : 0);
    }
    String fraction = clock.group(5) == null ? "" : clock.group(5).substring(1);
    LocalTime time =
        LocalTime.of(
            hour,
            Integer.parseInt(clock.group(3)),
            clock.group(4) == null ? 0 : Integer.parseInt(clock.group(4)),
            Integer.parseInt(StringUtils.rightPad(fraction, 9, '0')));
    String zone = clock.group(7);
    if (time.equals(LocalTime.MIDNIGHT) && (zone == null || !zone.matches("[+-].*[1-9].*"))) {
      return this;
    }
    int offset = zone == null || zone.matches("z|utc") ? 0 : ZoneOffset.of(zone).getTotalSeconds();
    return new Moment(start.with(time).minusSeconds(offset), Unit.SECOND);
  }

  private static @Nullable Moment calendar(String text, Order order) {
    if (!text.matches("[a-z0-9][a-z0-9 ,./:_-]*")) {
      return null;
    }
    String spaced = text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)?$", "$1 $2 $3");
    List<String> parts = TOKEN.matcher(spaced).results().map(MatchResult::group).toList();
    String shape = parts.stream().map(Moment::shape).collect(Collectors.joining());
    int[] n =
        parts.stream()
            .mapToInt(p -> Character.isDigit(p.charAt(0)) ? Integer.parseInt(p) : month(p))
            .toArray();
    return switch (shape) {
      case "Y" -> part(n[0], 1, Unit.YEAR);
      case "Y9", "YM" ->
          text.contains(".") && shape.equals("Y9") ? null : part(n[0], n[1], Unit.MONTH);
      case "9Y", "MY" -> part(n[1], n[0], Unit.MONTH);
      case "Ym9" -> part(n[0], n[2], Unit.MONTH);
      case "Yq9" -> part(n[0], n[2], Unit.QUARTER);
      case "q9Y" -> part(n[2], n[1], Unit.QUARTER);
      case "Yh9" -> part(n[0], n[2], Unit.HALF);
      case "Yw9" -> week(n[0], n[2], text.contains("-w"));
      case "Y99", "YM9" -> day(n[0], n[1], n[2]);
      case "9MY", "9M9" -> day(year(parts.get(2)), n[1], n[0]);
      case "M9Y" -> day(n[2], n[0], n[1]);
      case "99Y", "999" ->
          order == Order.DMY
              ? day(year(parts.get(2)), n[1], n[0])
              : day(year(parts.get(2)), n[0], n[1]);
      default -> null;
    };
  }

  /** Y for a year, 9 for a short number, M for a month's name, and a letter for itself. */
  private static String shape(String token) {
    if (Character.isDigit(token.charAt(0))) {
      return token.length() == 4 ? "Y" : token.length() <= 2 ? "9" : "?";
    }
    return token.length() == 1 ? token : month(token) > 0 ? "M" : "?";
  }

  private static int month(String name) {
    return Arrays.stream(Month.values())
        .filter(month -> name.length() >= 3 && Names.word(month).startsWith(name))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }

  /** Two digits are 1930 to 2029, as in the spreadsheets that write them. */
  private static int year(String digits) {
    int year = Integer.parseInt(digits);
    return digits.length() == 4 ? year : year + (year < 30 ? 2000 : 1900);
  }

  private static Moment part(int year, int number, Unit unit) {
    int months = unit == Unit.HALF ? 6 : unit == Unit.QUARTER ? 3 : 1;
    return new Moment(LocalDate.of(year, (number - 1) * months + 1, 1).atStartOfDay(), unit);
  }

  /** ISO's 2001-W05 or Stata's 2001w5. */
  private static @Nullable Moment week(int year, int week, boolean iso) {
    if (iso) {
      LocalDate day = LocalDate.of(year, 1, 4).with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, week);
      return new Moment(day.with(DayOfWeek.THURSDAY).atStartOfDay(), Unit.WEEK);
    }
    return week < 1 || week > 52
        ? null
        : new Moment(LocalDate.ofYearDay(year, 7 * week - 6).atStartOfDay(), Unit.WEEK, true);
  }

  private static Moment day(int year, int month, int day) {
    return new Moment(LocalDate.of(year, month, day).atStartOfDay(), Unit.DAY);
  }
}
