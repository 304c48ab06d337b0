package demo.scanner;

abstract class Base extends ReactContextBaseJavaModule {
  private final String part;

  Base(ReactApplicationContext context, String part) { super(context); this.part = part; }

  @Override public String getName() { return "Demo" + part; }
}

public class Scanner extends Base {
  static final String FOUND = "found";

  Scanner(ReactApplicationContext context) { super(context, "Scanner"); }

  @Override public Map<String, Object> getConstants() {
    final Map<String, Object> all = new HashMap<>();
    all.put("version", 1);
    for (String name : new String[] {"a", "b"}) { all.put(name.toUpperCase(), name); }
    return all;
  }

  @ReactMethod
  public void start(@Nullable ReadableMap options, final int count, Promise promise) {
    sendEvent(reactContext, FOUND, null);
  }

  @ReactMethod(isBlockingSynchronousMethod = true)
  public String state() { return ""; }
}
