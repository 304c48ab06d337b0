#import "Scanner.h"

#define kLost @"lost"
#define COMMAND(name) RCT_EXPORT_METHOD(name##Now : (nonnull NSNumber *)tag) {}
static NSString *const Found = @"found";

@implementation RCTConvert (Scanner)
RCT_ENUM_CONVERTER(Mode, (@{@"fast": @(1), @"slow": @(2)}), 1, integerValue)
@end

@implementation RCTScanner
RCT_EXPORT_MODULE()

- (NSArray<NSString *> *)supportedEvents { return @[Found, kLost]; }

- (NSDictionary *)constantsToExport {
  NSMutableDictionary *all = [NSMutableDictionary new];
  all[@"version"] = @1;
  if (self.isFast) [all setObject:@YES forKey:@"fast"];
  return [all copy];
}

RCT_EXPORT_METHOD(start:(NSDictionary<NSString *, id> *)options mode:(Mode)mode
                  resolve:(RCTPromiseResolveBlock)resolve reject:(RCTPromiseRejectBlock)reject) {
  [self sendEventWithName:@"started" body:nil];
}
RCT_REMAP_METHOD(stop, halt:(BOOL)now done:(RCTResponseSenderBlock)done) {}
RCT_EXPORT_SYNCHRONOUS_TYPED_METHOD(NSString *, state) { return @""; }
#ifndef RCT_NEW_ARCH_ENABLED
RCT_EXPORT_METHOD(install) {}
#endif
@end

@interface PreviewManager : RCTViewManager
@end

@implementation PreviewManager
RCT_EXPORT_MODULE(Preview)
RCT_EXPORT_VIEW_PROPERTY(onReady, RCTDirectEventBlock)
RCT_REMAP_VIEW_PROPERTY(zoom, camera.zoom, CGFloat)
RCT_CUSTOM_VIEW_PROPERTY(tint, UIColor, PreviewView) {}
COMMAND(focus)
@end

@interface RCT_EXTERN_REMAP_MODULE(Torch, TorchModule, NSObject)
RCT_EXTERN_METHOD(set:(NSString *)level)
@end
