@objc(TorchModule)
class Torch: RCTEventEmitter {
  override func supportedEvents() -> [String]! { ["dimmed"] }
  @objc func set(_ level: String) {}
}
