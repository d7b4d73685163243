import java.io.IOException;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.apache.xbean.asm9.ClassReader;
import org.apache.xbean.asm9.ClassVisitor;
import org.apache.xbean.asm9.Handle;
import org.apache.xbean.asm9.MethodVisitor;
import org.apache.xbean.asm9.Opcodes;

/**
 * Checks that each method which the jar calls exists in the Spark on the class path. The JVM would
 * find out only on reaching the call.
 */
final class Linkage extends MethodVisitor {
  /** Calls that are not made where they are missing: one has a fallback, one is for Connect. */
  private static final String GUARDED = ".*(TextParams.*Param\\.<init>|Host.*addArtifact).*";

  private static final Set<String> MISSING = new TreeSet<>();
  private final String caller;

  private Linkage(String caller) {
    super(Opcodes.ASM9);
    this.caller = caller;
  }

  public static void main(String[] args) throws IOException {
    try (JarFile jar = new JarFile(args[0])) {
      for (JarEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName();
        if (name.matches("org/haloreg/(?!shaded).*\\.class")) {
          new ClassReader(jar.getInputStream(entry)).accept(methodsOf(name), 0);
        }
      }
    }
    MISSING.removeIf(call -> call.matches(GUARDED));
    MISSING.forEach(System.err::println);
    System.exit(MISSING.isEmpty() ? 0 : 1);
  }

  private static ClassVisitor methodsOf(String caller) {
    return new ClassVisitor(Opcodes.ASM9) {
      @Override
      public MethodVisitor visitMethod(
          int access, String name, String descriptor, String signature, String[] thrown) {
        return new Linkage(caller);
      }
    };
  }

  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    for (Object argument : arguments) {
      if (argument instanceof Handle to && to.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
        visitMethodInsn(0, to.getOwner(), to.getName(), to.getDesc(), to.isInterface());
      }
    }
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    if (!owner.matches("(\\[|java/|jdk/).*") && !exists(owner, name, descriptor, isInterface)) {
      MISSING.add(caller + " calls " + owner + "." + name + descriptor + ", which is missing.");
    }
  }

  private static boolean exists(String owner, String name, String descriptor, boolean isInterface) {
    ClassLoader loader = Linkage.class.getClassLoader();
    try {
      Class<?> type = Class.forName(owner.replace('/', '.'), false, loader);
      MethodType wanted = MethodType.fromMethodDescriptorString(descriptor, loader);
      if (name.equals("<init>")) {
        return type.getDeclaredConstructor(wanted.parameterArray()) != null;
      }
      return type.isInterface() == isInterface
          && ancestors(type)
              .flatMap(one -> Arrays.stream(one.getDeclaredMethods()))
              .filter(method -> method.getName().equals(name))
              .map(
                  method ->
                      MethodType.methodType(method.getReturnType(), method.getParameterTypes()))
              .anyMatch(wanted::equals);
    } catch (ReflectiveOperationException | TypeNotPresentException | LinkageError missing) {
      return false;
    }
  }

  private static Stream<Class<?>> ancestors(Class<?> type) {
    Stream<Class<?>> parents =
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
    return Stream.concat(Stream.of(type, Object.class), parents.flatMap(Linkage::ancestors));
  }
}
