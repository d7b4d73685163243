package org.haloreg.cli.stata;

import java.util.ArrayList;
import java.util.List;
import org.haloreg.InputException;
import org.haloreg.internal.util.Names;

/** Finds the variables that abbreviations, wildcards and ranges stand for. */
record Abbreviations(List<String> variables) {
  String one(String typed) {
    if (typed.isEmpty()) {
      throw new InputException("The name of a variable is missing.");
    }
    List<String> fits = variables.contains(typed) ? List.of(typed) : matching(typed + "*");
    if (fits.size() > 1) {
      throw new InputException(
          typed + " is an ambiguous abbreviation: it fits " + Names.list(fits) + ".");
    }
    return fits.isEmpty() ? Names.resolve("variable", typed, variables) : fits.get(0);
  }

  List<String> many(String varlist) {
    List<String> names = new ArrayList<>();
    for (String word : Syntax.words(varlist.replaceAll(" *- *", "-"))) {
      String[] ends = word.split("-", -1);
      if (ends.length == 2 && !variables.contains(word)) {
        names.addAll(between(one(ends[0]), one(ends[1])));
      } else if (word.matches(".*[*?~].*") || word.equals("_all")) {
        List<String> fits = matching(word.equals("_all") ? "*" : word);
        if (fits.isEmpty() || (word.contains("~") && fits.size() > 1)) {
          throw new InputException(
              word
                  + " fits "
                  + (fits.isEmpty() ? "no variable" : "several: " + Names.list(fits))
                  + ".");
        }
        names.addAll(fits);
      } else {
        names.add(one(word));
      }
    }
    return names;
  }

  private List<String> between(String first, String last) {
    if (variables.indexOf(first) > variables.indexOf(last)) {
      throw new InputException(
          first + "-" + last + " is out of order: " + last + " comes first in the data.");
    }
    return variables.subList(variables.indexOf(first), variables.indexOf(last) + 1);
  }

  private List<String> matching(String wildcard) {
    return variables.stream()
        .filter(name -> Syntax.fits(name, wildcard.replace('~', '*')))
        .toList();
  }
}
