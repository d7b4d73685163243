package org.haloreg.internal.weights;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.haloreg.InputException;
import org.haloreg.internal.sparse.SparseMatrix;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.locationtech.jts.noding.BasicSegmentString;
import org.locationtech.jts.noding.MCIndexNoder;
import org.locationtech.jts.noding.SegmentIntersector;
import org.locationtech.jts.noding.SegmentString;

/**
 * Links polygons whose borders meet: at a point (queen) or along a line (rook). It compares
 * segments, not vertices, so neighbours need not share any, and no polygon needs to be valid.
 */
final class Contiguity implements SegmentIntersector {
  /** The gap that still counts as contact, as a share of the width of the median polygon. */
  private static final double USUAL_SNAP = 1e-6;

  /** A contact shorter than so many snapping distances is a point. */
  private static final double SHORTEST_LINE = 4;

  private final boolean rook;
  private final double snap;
  private final int size;
  private final Set<Long> linked = new HashSet<>();
  private final SparseMatrix.Builder links;

  /** Where pairs that are not yet linked touch. */
  private final Map<Long, List<Envelope>> contacts = new HashMap<>();

  private Contiguity(int size, boolean rook, double snap) {
    this.size = size;
    this.rook = rook;
    this.snap = snap;
    links = SparseMatrix.builder(size);
  }

  /** With a {@code snap} of NaN the usual one is taken. */
  static Weights of(List<String> ids, List<Geometry> shapes, boolean rook, double snap) {
    Envelope map = new Envelope();
    for (int i = 0; i < shapes.size(); i++) {
      Geometry shape = shapes.get(i);
      if (shape.getDimension() < 2 || !Double.isFinite(shape.getLength())) {
        throw new InputException(
            "queen and rook need polygons with finite coordinates, but unit "
                + ids.get(i)
                + " has a "
                + shape.getGeometryType()
                + ". For points use knn, band or inverse.");
      }
      map.expandToInclude(shape.getEnvelopeInternal());
    }
    double gap = Double.isNaN(snap) ? USUAL_SNAP * medianWidth(shapes) : snap;
    boolean wraps = Math.abs(map.getMinX() + 180) <= gap && Math.abs(map.getMaxX() - 180) <= gap;
    List<SegmentString> borders = new ArrayList<>();
    for (int i = 0; i < shapes.size(); i++) {
      addBorders(shapes.get(i), i, borders);
      if (wraps && shapes.get(i).getEnvelopeInternal().getMaxX() >= 180 - gap) {
        addBorders(
            AffineTransformation.translationInstance(-360, 0).transform(shapes.get(i)), i, borders);
      }
    }
    Contiguity contiguity = new Contiguity(ids.size(), rook, gap);
    new MCIndexNoder(contiguity, gap).computeNodes(borders);
    return Weights.of(ids, contiguity.links.build());
  }

  private static double medianWidth(List<Geometry> shapes) {
    double[] widths =
        shapes.stream().mapToDouble(s -> s.getEnvelopeInternal().maxExtent()).toArray();
    Arrays.sort(widths);
    return widths[widths.length / 2];
  }

  private static void addBorders(Geometry shape, int unit, List<SegmentString> borders) {
    for (Object ring : LinearComponentExtracter.getLines(shape)) {
      if (!((LineString) ring).isEmpty()) {
        borders.add(new BasicSegmentString(((LineString) ring).getCoordinates(), unit));
      }
    }
  }

  @Override
  public void processIntersections(SegmentString first, int at, SegmentString second, int other) {
    int i = (Integer) first.getData();
    int j = (Integer) second.getData();
    long pair = (long) Math.min(i, j) * size + Math.max(i, j);
    if (i == j || linked.contains(pair)) {
      return;
    }
    LineSegment one = new LineSegment(first.getCoordinate(at), first.getCoordinate(at + 1));
    LineSegment two = new LineSegment(second.getCoordinate(other), second.getCoordinate(other + 1));
    if (one.distance(two) <= snap && (!rook || completesLine(pair, one, two))) {
      linked.add(pair);
      contacts.remove(pair);
      Capacity.requireLinks(5L * linked.size());
      links.add(i, j, 1).add(j, i, 1);
    }
  }

  /** A shared line may consist of many segments that are each too short to count. */
  private boolean completesLine(long pair, LineSegment one, LineSegment two) {
    Envelope contact = new Envelope();
    for (int end = 0; end < 2; end++) {
      if (two.distance(one.getCoordinate(end)) <= snap) {
        contact.expandToInclude(one.getCoordinate(end));
      }
      if (one.distance(two.getCoordinate(end)) <= snap) {
        contact.expandToInclude(two.getCoordinate(end));
      }
    }
    if (contact.isNull()) {
      return true; // With no end in contact the borders cross, so the polygons overlap.
    }
    List<Envelope> known = contacts.computeIfAbsent(pair, fresh -> new ArrayList<>(1));
    for (Iterator<Envelope> each = known.iterator(); each.hasNext(); ) {
      Envelope earlier = each.next();
      if (earlier.intersects(contact)) {
        contact.expandToInclude(earlier);
        each.remove();
      }
    }
    known.add(contact);
    return contact.getDiameter() > SHORTEST_LINE * snap;
  }

  @Override
  public boolean isDone() {
    return false;
  }
}
