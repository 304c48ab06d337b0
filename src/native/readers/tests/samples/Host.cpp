#define EXPORT(Class, name) { #name, (jsi::Value(Host::*)(jsi::Runtime &)) & Class::name }

class Canvas : public jsi::HostObject {
  Table functions() { return { EXPORT(Canvas, draw) }; }

  jsi::Value get(jsi::Runtime &runtime, const jsi::PropNameID &id) override {
    auto name = id.utf8(runtime);
    if (name == "width") return 1;
    throw jsi::JSError(runtime, "unknown");
  }
};

void install(jsi::Runtime &runtime) {
  runtime.global().setProperty(runtime, "__canvas", make(runtime));
  installFunction("reset", reset);
}
