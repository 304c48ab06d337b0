namespace demo {
  enum class Mode { FAST SWIFT_NAME(fast) = 0, SLOW SWIFT_NAME(slow) = 1 } CLOSED_ENUM;
  enum class Level { LOW SWIFT_NAME(low) = 2 } CLOSED_ENUM;
  struct Options final { std::string id; std::optional<Mode> mode; };

  template <> struct JSIConverter<demo::Mode> final {
    static inline demo::Mode fromJSI(jsi::Runtime& runtime, const jsi::Value& arg) {
      switch (hashString(text.c_str(), text.size())) {
        case hashString("very-fast"): return demo::Mode::FAST;
        case hashString("slow"): return demo::Mode::SLOW;
      }
    }
  };
  template <> struct JSIConverter<Level> final {
    static inline Level fromJSI(jsi::Runtime& runtime, const jsi::Value& arg) { return cast(arg); }
  };
  template <> struct JSIConverter<Options> final {
    static inline Options fromJSI(jsi::Runtime& runtime, const jsi::Value& arg) {
      return Options(
        JSIConverter<std::string>::fromJSI(runtime, obj.getProperty(runtime, "id")),
        JSIConverter<std::optional<Mode>>::fromJSI(runtime, obj.getProperty(runtime, "mode")));
    }
  };

  class HybridRowSpec: public virtual HybridObject {
    public:
      virtual void setLevel(Level level) = 0;
      void loadHybridMethods() override {
        prototype.registerHybridSetter("level", &HybridRowSpec::setLevel);
      }
  };

  class HybridStoreSpec: public virtual HybridObject {
    public:
      virtual std::variant<nitro::NullType, double> getSize() = 0;
      virtual std::shared_ptr<Promise<std::shared_ptr<HybridRowSpec>>> open(
        const Options& options, const std::optional<std::function<void(bool /* ok */)>>& done) = 0;
    protected:
      void loadHybridMethods() override;
  };

  void HybridStoreSpec::loadHybridMethods() {
    registerHybrids(this, [](Prototype& prototype) {
      prototype.registerHybridGetter("size", &HybridStoreSpec::getSize);
      prototype.registerHybridMethod("open", &HybridStoreSpec::open);
    });
  }

  struct HybridStore: public HybridStoreSpec {
    jsi::Value link(jsi::Runtime& rt, const jsi::Value& self, const jsi::Value* args, size_t n);
    void loadHybridMethods() override {
      prototype.registerRawHybridMethod("link", 2, &HybridStore::link);
    }
  };

  class HybridGridProps final: public react::ViewProps {
    public:
      CachedProp<std::optional<std::vector<double>>> columns;
  };

  void registerAll() {
    HybridObjectRegistry::registerHybridObjectConstructor("Store", []() {
      return JHybridStoreSpecImpl::create();
    });
  }
}
